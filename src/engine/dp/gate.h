/* Holds a beam to its width. A label's ticket is its grade, with random low bits to break ties, and
 * it passes if that is below the gate. */
#ifndef ENGINE_DP_GATE_H
#define ENGINE_DP_GATE_H

#include "base/grade.h"
#include "base/memory.h"

enum { TIE_BITS = 16, GATE_OPEN = GRADES << TIE_BITS };

struct histogram {
    int lowest, highest;
    uint64_t count[GRADES];
};

static inline int gate_grade(int gate) {
    return gate >> TIE_BITS;
}

static inline int ticket(int grade, uint32_t state_hash, int vertex) {
    return grade << TIE_BITS | (int)((state_hash + (uint32_t)vertex) * 0x9e3779b1U >> TIE_BITS);
}

static inline void histogram_clear(struct histogram *histogram) {
    if (histogram->lowest <= histogram->highest)
        ZERO(histogram->count + histogram->lowest, histogram->highest - histogram->lowest + 1);
    histogram->lowest = GRADES;
    histogram->highest = 0;
}

static inline void histogram_add(struct histogram *histogram, int grade, uint64_t count) {
    histogram->count[grade] += count;
    histogram->lowest = int_min(histogram->lowest, grade);
    histogram->highest = int_max(histogram->highest, grade);
}

/* Lowers the gate until about `allowance` of the counted labels pass. Gives how many do. */
static inline double histogram_narrow(const struct histogram *histogram, int *gate,
                                      double allowance) {
    const double ties = 1 << TIE_BITS;
    double passed = 0;
    for (int grade = histogram->lowest; grade <= int_min(histogram->highest, gate_grade(*gate));
         grade++) {
        double count = (double)histogram->count[grade];
        double share = grade < gate_grade(*gate) ? 1 : (*gate - (grade << TIE_BITS)) / ties;
        if (passed + share * count > allowance) {
            *gate = int_min(*gate,
                            (grade << TIE_BITS) + (int)((allowance - passed) / count * ties) + 1);
            return allowance;
        }
        passed += share * count;
    }
    return passed;
}

#endif
