/* Inner loops that are compiled once for each instruction set, and chosen at run time. */
#ifndef BASE_ISA_H
#define BASE_ISA_H

enum instruction_set { ISA_PORTABLE, ISA_AVX2, ISA_AVX512 };

enum instruction_set best_instruction_set(void);

/* For plain loops, which the compiler vectorises for each target that inlines them. */
#define VECTORISED static inline __attribute__((always_inline))

/* Defines `void name(enum instruction_set, parameters...)`, which runs a VECTORISED function. */
#if defined(__x86_64__)
#define AVX2 __attribute__((target("avx2")))
#define AVX512 __attribute__((target("avx512f,popcnt")))
#define DISPATCH(name, call, ...)                                                                  \
    AVX2 static void name##_avx2(__VA_ARGS__) {                                                    \
        name##_loops call;                                                                         \
    }                                                                                              \
    AVX512 static void name##_avx512(__VA_ARGS__) {                                                \
        name##_loops call;                                                                         \
    }                                                                                              \
    static void name(enum instruction_set isa, __VA_ARGS__) {                                      \
        if (isa == ISA_AVX512)                                                                     \
            name##_avx512 call;                                                                    \
        else if (isa == ISA_AVX2)                                                                  \
            name##_avx2 call;                                                                      \
        else                                                                                       \
            name##_loops call;                                                                     \
    }
#else
#define DISPATCH(name, call, ...)                                                                  \
    static void name(enum instruction_set isa, __VA_ARGS__) {                                      \
        (void)isa;                                                                                 \
        name##_loops call;                                                                         \
    }
#endif

#endif
