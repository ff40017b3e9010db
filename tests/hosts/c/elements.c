/* elements PLUGIN TABLE PARAMETERS... prints an integrator's largest error against a table, for each parameter. */
#include "support.h"

enum { DELAYS = 64 };

int main(int argc, char **argv) {
    const motjvie_integrator_table *table = tables_of(argv[1])->integrator;
    for (int i = 3; i < argc; i++) {
        char error[256];
        void *state;
        double h[3], s[6], worst = 0;
        long d[3], delay, rows = 0;
        FILE *file = fopen(argv[2], "r");
        EXPECT(file && fgets(error, sizeof error, file));
        EXPECT(!table->create(NULL, argv[i], &state, error, sizeof error));
        for (; fscanf(file, "%lf,%lf,%lf,%ld,%ld,%ld,%ld,%lf,%lf,%lf,%lf,%lf,%lf", h, h + 1, h + 2, d, d + 1, d + 2,
                      &delay, s, s + 1, s + 2, s + 3, s + 4, s + 5) == 13; rows++) {
            double out[6 * DELAYS] = {0}, x = d[0] < 0 ? -1 : 1, y = d[1] < 0 ? -1 : 1, z = d[2] < 0 ? -1 : 1;
            int64_t first = delay > DELAYS / 2 ? delay - DELAYS / 2 : 0;
            int64_t offset[] = {labs(d[0]), labs(d[1]), labs(d[2])};
            EXPECT(!table->elements(state, h, offset, 1, DELAYS, &first, out, error, sizeof error));
            for (int c = 0; c < 6; c++) {
                double found = (double[]){1, 1, 1, x * y, x * z, y * z}[c] * out[6 * (delay - first) + c];
                EXPECT(isfinite(found));
                worst = fmax(worst, fabs(found - s[c]));
            }
        }
        EXPECT(rows > 0 && feof(file));
        fclose(file);
        table->destroy(state);
        printf("%g\n", worst);
    }
}
