/* TSPLIB's distance functions. */
#ifndef MODEL_METRIC_H
#define MODEL_METRIC_H

struct point {
    double x, y, z;
};

struct metric {
    const char *name;
    int dimensions;
    double (*distance)(struct point a, struct point b, double scale); /* scaled, then rounded */
};

/* The metric with this EDGE_WEIGHT_TYPE, or NULL. */
const struct metric *metric_named(const char *name);

#endif
