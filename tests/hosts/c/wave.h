/* The wave that lights the reference block, written out apart from the library's own. */
#include <math.h>
#include <stddef.h>

static inline void block_wave(double time, double c, const double *points, size_t count, double *out) {
    for (size_t i = 0; i < count; i++) {
        const double *r = &points[3 * i];
        double u = 4 * (c * time - 1 - (2 * r[0] - 3 * r[1] + 6 * r[2]) / 7) / 0.5;
        for (int a = 0; a < 3; a++) out[3 * i + a] = (double[]){3, 6, 2}[a] / 7 * exp(-u * u);
    }
}
