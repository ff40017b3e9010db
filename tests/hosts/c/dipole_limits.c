/* The example dipole against Coulomb's law nearby, a plane wave far away, and Gauss's law in between. */
#include "support.h"

/* The field at the pulse's time `time`, in a background of permittivity 4. */
static void sample(const char *parameters, double time, const double *point, double *out) {
    const motjvie_excitation_table *table = tables_of("./dipole.so")->excitation;
    char error[256];
    void *state;
    EXPECT(!table->create(NULL, parameters, &state, error, sizeof error));
    EXPECT(!table->field(state, time, MOTJVIE_C0 / 2, point, 1, out, error, sizeof error));
    table->destroy(state);
}

static void nearby(void) {
    const double place[] = {1, 2, 3}, moment[] = {2, -1, 3}, point[] = {1.3, 2.5, 2.6}, gap = 1e-5;
    double found[3], charges[3] = {0};
    sample("1 2 3 2 -1 3 1 5", 5, point, found);
    for (int sign = -1; sign <= 1; sign += 2) {
        double r[3];
        for (int a = 0; a < 3; a++) r[a] = point[a] - place[a] - sign * gap * moment[a] / 2;
        double distance = hypot(r[0], hypot(r[1], r[2]));
        for (int a = 0; a < 3; a++)
            charges[a] += sign / gap * r[a] / (4 * M_PI * 4 * MOTJVIE_EPSILON0 * pow(distance, 3));
    }
    for (int a = 0; a < 3; a++) EXPECT(fabs(found[a] / charges[a] - 1) < 1e-7);
}

/* Here the three terms of the field are of one size, and only the right mix of them has no divergence. */
static void between(void) {
    double divergence = 0, size = 0;
    for (int a = 0; a < 3; a++) {
        double point[] = {0.3, 0.5, -0.4}, ahead[3], behind[3];
        sample("0 0 0 2 -1 3 2e-8 0", 7e-9, point, behind);
        point[a] += 1e-8;
        sample("0 0 0 2 -1 3 2e-8 0", 7e-9, point, ahead);
        divergence += ahead[a] - behind[a];
        size += fabs(ahead[a] - behind[a]);
    }
    EXPECT(fabs(divergence) < 1e-6 * size);
}

/* The far field is -p'' / (4 pi eps0 c^2 r), here a second difference of three built-in plane waves. */
static void far_away(void) {
    const double r = 1e5, c = MOTJVIE_C0, lag = 2e-4;
    char parameters[256];
    motjvie_plugin *plugin;
    motjvie_scenario *dipole = dark_block(), *waves = dark_block();
    snprintf(parameters, sizeof parameters, "0 0 %g 1 0 0 %.17g %.17g", -r, 0.5 / c, (1 - r) / c);
    OK(motjvie_plugin_load("dipole.so", &plugin));
    OK(motjvie_scenario_add_plugin_excitation(dipole, plugin, parameters));
    motjvie_plugin_destroy(plugin);
    for (int j = -1; j <= 1; j++) {
        double amplitude = (j ? -1 : 2) / (4 * M_PI * MOTJVIE_EPSILON0 * r * lag * lag);
        OK(motjvie_scenario_add_gaussian_plane_wave(waves, (double[]){0, 0, 1}, (double[]){1, 0, 0}, amplitude, 0.5 / c,
                                                    (1 + j * lag) / c));
    }
    EXPECT(difference(march(dipole, 100), march(waves, 100)) < 1e-5);
}

int main(void) {
    nearby();
    between();
    far_away();
}
