/* The yardstick. For each line of input, prints the seconds of one in-place complex FFTW transform of N x N x N points
 * on two threads. */
#define _POSIX_C_SOURCE 200809L
#include <fftw3.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

int main(int argc, char **argv) {
    int n = argc == 2 ? atoi(argv[1])  : 0;
    size_t bytes = sizeof(fftw_complex) * (size_t)n * (size_t)n * (size_t)n;
    fftw_complex *data = n > 0 && fftw_init_threads() ? fftw_malloc(bytes) : NULL;
    if (!data) {
        fputs("usage: fftw N\n", stderr);
        return 1;
    }
    fftw_plan_with_nthreads(2);
    fftw_plan plan = fftw_plan_dft_3d(n, n, n, data, data, FFTW_FORWARD, FFTW_MEASURE);
    /* Zeros take as long as any numbers, and never overflow. */
    memset(data, 0, bytes);
    while (getchar() == '\n') {
        fftw_execute(plan);
        double start = now();
        int count = 0;
        for (; now() - start < 0.15; count++) fftw_execute(plan);
        printf("%g\n", (now() - start) / count);
        fflush(stdout);
    }
    return 0;
}
