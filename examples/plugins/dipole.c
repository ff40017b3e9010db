/*
 * An excitation plugin: a point dipole outside the body, of moment p exp(-(4 (t - delay) / width)^2).
 * Its parameters are "x y z px py pz width delay", in m, C m and s.
 *
 *     cc -shared -fPIC -Iinclude examples/plugins/dipole.c -o dipole.so -lm
 */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "motjvie_plugin.h"

typedef struct {
    double position[3], moment[3], width, delay;
} dipole;

static int32_t create(void *user, const char *parameters, void **state, char *error, size_t error_len) {
    dipole d;
    char extra;
    (void)user;
    int found = sscanf(parameters, "%lf %lf %lf %lf %lf %lf %lf %lf %c", &d.position[0], &d.position[1],
                       &d.position[2], &d.moment[0], &d.moment[1], &d.moment[2], &d.width, &d.delay, &extra);
    if (found != 8 || !(d.width > 0)) {
        snprintf(error, error_len, "give \"x y z px py pz width delay\" with a positive width, not \"%s\"", parameters);
        return 1;
    }
    if (!(*state = malloc(sizeof d))) {
        snprintf(error, error_len, "there is no memory left");
        return 1;
    }
    *(dipole *)*state = d;
    return 0;
}

/* 4 pi eps E = (3 n (n.p) - p) (g / r^3 + g' / (c r^2)) + (n (n.p) - p) g'' / (c^2 r), with the pulse g at t - r/c. */
static int32_t field(void *state, double time, double c, const double *points, size_t count, double *out, char *error,
                     size_t error_len) {
    const dipole *d = state;
    const double pi = 3.14159265358979323846, index = 299792458.0 / c, rate = 4 / d->width;
    const double coulomb = 1 / (4 * pi * 8.8541878188e-12 * index * index);
    for (size_t i = 0; i < count; i++) {
        double n[3], along = 0;
        for (int a = 0; a < 3; a++) n[a] = points[3 * i + a] - d->position[a];
        double r = sqrt(n[0] * n[0] + n[1] * n[1] + n[2] * n[2]);
        if (r == 0) {
            snprintf(error, error_len, "the dipole lies on a field point; move it out of the body");
            return 1;
        }
        for (int a = 0; a < 3; a++) {
            n[a] /= r;
            along += n[a] * d->moment[a];
        }
        double u = rate * (time - d->delay - r / c), g = coulomb * exp(-u * u);
        double near_part = g * (1 / r - 2 * u * rate / c) / (r * r);
        double far_part = g * (4 * u * u - 2) * rate * rate / (c * c * r);
        for (int a = 0; a < 3; a++)
            out[3 * i + a] = (3 * n[a] * along - d->moment[a]) * near_part + (n[a] * along - d->moment[a]) * far_part;
    }
    return 0;
}

static double end_time(void *state) {
    const dipole *d = state;
    return d->delay + d->width;
}

const motjvie_plugin_table *motjvie_plugin_entry(void) {
    /* `field` only reads its state, so several threads may call it at once. */
    static const motjvie_excitation_table excitation = {
        .size = sizeof excitation, .flags = MOTJVIE_THREAD_SAFE,
        .create = create, .destroy = free, .field = field, .end_time = end_time};
    static const motjvie_plugin_table plugin = {
        .abi_version = MOTJVIE_PLUGIN_ABI_VERSION, .size = sizeof plugin, .name = "dipole", .excitation = &excitation};
    return &plugin;
}
