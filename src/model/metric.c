/* Compiled with -ffp-contract=off: a fused multiply-add would move distances that end in .5. */
#include "model/metric.h"

#include "base/memory.h"
#include "base/text.h"

#include <math.h>

static double nearest(double x) {
    return floor(x + 0.5);
}

static double squared(struct point a, struct point b) {
    return (a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y) + (a.z - b.z) * (a.z - b.z);
}

static double euclidean(struct point a, struct point b, double scale) {
    return nearest(scale * sqrt(squared(a, b)));
}

static double ceiling(struct point a, struct point b, double scale) {
    return ceil(scale * sqrt(squared(a, b)));
}

static double pseudo_euclidean(struct point a, struct point b, double scale) {
    return ceil(scale * sqrt(squared(a, b) / 10.0));
}

static double manhattan(struct point a, struct point b, double scale) {
    return nearest(scale * (fabs(a.x - b.x) + fabs(a.y - b.y) + fabs(a.z - b.z)));
}

static double maximum(struct point a, struct point b, double scale) {
    return nearest(scale * fmax(fabs(a.x - b.x), fmax(fabs(a.y - b.y), fabs(a.z - b.z))));
}

/* From DDD.MM, with TSPLIB's own value of pi. */
static double radians(double angle) {
    double degrees = trunc(angle);
    return 3.141592 * (degrees + 5.0 * (angle - degrees) / 3.0) / 180.0;
}

static double geographical(struct point a, struct point b, double scale) {
    double q1 = cos(radians(a.y) - radians(b.y));
    double q2 = cos(radians(a.x) - radians(b.x));
    double q3 = cos(radians(a.x) + radians(b.x));
    double cosine = 0.5 * ((1.0 + q1) * q2 - (1.0 - q1) * q3);
    return floor(scale * 6378.388 * acos(fmax(-1.0, fmin(1.0, cosine))) + 1.0);
}

const struct metric *metric_named(const char *name) {
    static const struct metric metrics[] = {
        {"EUC_2D", 2, euclidean}, {"EUC_3D", 3, euclidean}, {"MAN_2D", 2, manhattan},
        {"MAN_3D", 3, manhattan}, {"MAX_2D", 2, maximum},   {"MAX_3D", 3, maximum},
        {"CEIL_2D", 2, ceiling},  {"GEO", 2, geographical}, {"ATT", 2, pseudo_euclidean},
    };
    for (int i = 0; i < COUNT_OF(metrics); i++)
        if (text_same(name, metrics[i].name))
            return &metrics[i];
    return NULL;
}
