/* The commands that need no solver: fits, spectra and the Mie series. */

#include "gateway.h"

/* Input 0 as channels x samples, where a vector is one channel. */
static reals get_series(const call *c, int32_t *channels) {
    const reals series = get_reals(c, 0, "the series");
    const size_t rows = mxGetM(c->inputs[0]), columns = mxGetN(c->inputs[0]);
    if (mxGetNumberOfDimensions(c->inputs[0]) > 2) REFUSE("the series must be a vector, or channels x samples");
    if (columns > 1 && rows > columns) {
        REFUSE("the series has %.0f channels of only %.0f samples; transpose it", (double)rows, (double)columns);
    }
    *channels = columns > 1 ? (int32_t)rows : 1;
    return series;
}

static motjvie_status run_series(call *c) {
    int32_t channels;
    if (is_command(c, "fit_create")) {
        const reals series = get_series(c, &channels);
        const double *band = get_tuple(c, 2, "Band", 2);
        motjvie_fit *fit;
        check(motjvie_fit_create(series.values, series.len, channels, get_real(c, 1, "the time step"), band[0],
                                 band[1], &fit));
        put_handle(c, KIND_FIT, fit);
        *put_scalar(c, 1) = channels;
        return MOTJVIE_OK;
    }
    if (is_command(c, "windowed_spectrum")) {
        const reals series = get_series(c, &channels), frequencies = get_list(c, 2, "the list of frequencies");
        const size_t count = (size_t)channels * frequencies.len;
        *put_scalar(c, 1) = channels;
        return motjvie_windowed_spectrum(series.values, series.len, channels, get_real(c, 1, "the time step"),
                                         get_real(c, 3, "Taper"), frequencies.values, frequencies.len,
                                         put_matrix(c, 0, 2, count), 2 * count);
    }
    return NOT_MINE;
}

static void put_resonances(call *c, const motjvie_fit *fit, size_t channels) {
    int32_t count;
    check(motjvie_fit_get_count(fit, &count));
    double *table = put_matrix(c, 0, 4, (size_t)count), *amplitudes = put_matrix(c, 1, 2, channels * (size_t)count);
    int32_t *flags = mxCalloc((size_t)count + 1, sizeof *flags);
    for (int32_t i = 0; i < count; i++, table += 4, amplitudes += 2 * channels) {
        check(motjvie_fit_get_resonance(fit, i, table, table + 1, table + 2, table + 3));
        check(motjvie_fit_get_amplitudes(fit, i, amplitudes, 2 * channels));
        check(motjvie_fit_get_flags(fit, i, flags + i));
    }
    put_flags(c, 5, flags, (size_t)count);
}

static motjvie_status run_fit(call *c) {
    const motjvie_fit *fit = get_handle(c, 0, KIND_FIT);
    const int32_t channels = get_int32(c, 1, "the number of channels");
    if (is_command(c, "fit_read")) {
        size_t needed;
        put_resonances(c, fit, (size_t)channels);
        check(motjvie_fit_get_residual(fit, put_scalar(c, 2)));
        check(motjvie_fit_get_start(fit, put_scalar(c, 4)));
        check(motjvie_fit_get_note(fit, NULL, 0, &needed));
        return motjvie_fit_get_note(fit, put_text(c, 3, needed), needed, NULL);
    }
    if (is_command(c, "fit_get_transform")) {
        const double start = get_real(c, 2, "the start");
        const reals frequencies = get_list(c, 3, "the list of frequencies");
        double *out = put_matrix(c, 0, 2, (size_t)channels * frequencies.len);
        for (size_t i = 0; i < frequencies.len; i++) {
            for (int32_t channel = 0; channel < channels; channel++, out += 2) {
                check(motjvie_fit_get_transform(fit, channel, start, frequencies.values[i], out));
            }
        }
        return MOTJVIE_OK;
    }
    return NOT_MINE;
}

static motjvie_status run_mie(call *c) {
    if (is_command(c, "mie_pole")) {
        return motjvie_mie_pole(get_real(c, 0, "the permittivity"), get_choice(c, 1, "the mode", "MIE_MODE_"),
                                get_int32(c, 2, "the order"), get_int32(c, 3, "the index"), put_scalar(c, 0),
                                put_scalar(c, 1));
    }
    const double permittivity[2] = {get_real(c, 0, "the permittivity"), get_real(c, 1, "the permittivity")};
    if (is_command(c, "mie_efficiencies")) {
        const reals ka = get_reals(c, 2, "ka");
        double *out = put_matrix(c, 0, 4, ka.len);
        for (size_t i = 0; i < ka.len; i++, out += 4) {
            check(motjvie_mie_efficiencies(permittivity, ka.values[i], out, out + 1, out + 2, out + 3));
        }
        return MOTJVIE_OK;
    }
    if (is_command(c, "mie_bistatic")) {
        const reals directions = get_vectors(c, 3, "the array of directions");
        return motjvie_mie_bistatic(permittivity, get_real(c, 2, "ka"), directions.values, directions.len,
                                    put_matrix(c, 0, 1, directions.len / 3), directions.len / 3);
    }
    if (is_command(c, "mie_internal_field")) {
        const reals points = get_vectors(c, 3, "the array of points");
        return motjvie_mie_internal_field(permittivity, get_real(c, 2, "ka"), points.values, points.len,
                                          put_matrix(c, 0, 2, points.len), 2 * points.len);
    }
    return NOT_MINE;
}

motjvie_status run_analysis(call *c) {
    const motjvie_status status = run_series(c);
    if (status != NOT_MINE) return status;
    if (is_family(c, "fit_")) return run_fit(c);
    return is_family(c, "mie_") ? run_mie(c) : NOT_MINE;
}
