/* A model of your own: an ideal anomalous mirror, seen from afar. It has one beam and no parasitic ones.
 * Its parameters are the steering's `from` and `to`, and `efficiency`. scene.yaml says how to build and use it. */
#include <complex.h>
#include <math.h>
#include <risray/risray.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const double pi = 3.14159265358979323846;

struct risray_tile {
    double size[2];
    double wavenumber;
    double step[2]; /* what it adds to a wave's direction cosines */
    double efficiency;
};

static double dot(const double* a, const double* b) { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]; }
static double sinc(double x) { return fabs(x) < 1e-8 ? 1 : sin(x) / x; }

static risray_status refuse(risray_message* message, const char* cause, const char* subject) {
    if (message) snprintf(message->text, sizeof message->text, "%s '%s'", cause, subject);
    return RISRAY_BAD_INPUT;
}

int32_t risray_interface_version(void) { return RISRAY_INTERFACE_VERSION; }

risray_status risray_tile_create(const risray_description* description, risray_tile** tile, risray_message* message) {
    if (description->kind[0]) return refuse(message, "there are no kinds, such as", description->kind);
    risray_tile made = {
        {description->size[0], description->size[1]}, 2 * pi * description->frequency / 299792458, {0, 0}, 1};
    const double squint = description->design_frequency ? description->design_frequency / description->frequency : 1;
    for (size_t i = 0; i < description->parameter_count; ++i) {
        const risray_parameter given = description->parameters[i];
        const double* values = given.values;
        if (given.count == 3 && (!strcmp(given.name, "from") || !strcmp(given.name, "to"))) {
            for (int axis = 0; axis < 2; ++axis) made.step[axis] += squint * values[axis] / sqrt(dot(values, values));
        } else if (given.count == 1 && !strcmp(given.name, "efficiency") && values[0] >= 0 && values[0] <= 1) {
            made.efficiency = values[0];
        } else {
            return refuse(message, "unknown or invalid parameter", given.name);
        }
    }
    *tile = malloc(sizeof made);
    if (!*tile) return RISRAY_OUT_OF_MEMORY;
    **tile = made;
    return RISRAY_OK;
}

void risray_tile_destroy(risray_tile* tile) { free(tile); }

/* This model does not resolve orders. */
risray_status risray_tile_orders(const risray_tile* tile, const risray_plane_wave* wave, risray_order* orders,
                                 size_t capacity, size_t* count, risray_message* message) {
    (void)tile, (void)wave, (void)orders, (void)capacity, (void)message;
    *count = 0;
    return RISRAY_OK;
}

static risray_field field_of(const risray_tile* tile, const risray_query* query) {
    risray_field field = {0};
    if (query->source[2] <= 0 || query->observer[2] <= 0) return field;
    const double before = sqrt(dot(query->source, query->source));
    const double after = sqrt(dot(query->observer, query->observer));
    double in[3], turn[3];
    double complex pattern[3], along_ray = 0, along_turn = 0;
    for (int i = 0; i < 3; ++i) {
        in[i] = -query->source[i] / before;
        turn[i] = query->observer[i] / after - in[i];
        pattern[i] = query->pattern[i].re + I * query->pattern[i].im;
        along_ray += pattern[i] * in[i];
    }
    for (int i = 0; i < 3; ++i) along_turn += (pattern[i] -= along_ray * in[i]) * turn[i];

    /* A uniform aperture, whose wave is polarized as by a metal plate that is turned to face both ends. */
    const double k = tile->wavenumber;
    double complex gain = I * k / (2 * pi) * sqrt(tile->efficiency * -in[2] * query->observer[2] / after) *
                          cexp(-I * k * (before + after)) / (before * after);
    for (int i = 0; i < 2; ++i) gain *= tile->size[i] * sinc(k * tile->size[i] / 2 * (turn[i] - tile->step[i]));
    for (int i = 0; i < 3; ++i) {
        const double complex part = gain * (2 * along_turn * turn[i] / dot(turn, turn) - pattern[i]);
        field.electric[i] = (risray_complex){creal(part), cimag(part)};
    }
    return field;
}

risray_status risray_tile_evaluate(const risray_tile* tile, const risray_query* queries, size_t count,
                                   risray_field* fields, risray_message* message) {
    (void)message;
    for (size_t i = 0; i < count; ++i) fields[i] = field_of(tile, &queries[i]);
    return RISRAY_OK;
}

/* Where the far field starts: 2 D^2 / lambda. */
double risray_tile_nearest_distance(const risray_tile* tile) {
    return pow(fmax(tile->size[0], tile->size[1]), 2) * tile->wavenumber / pi;
}
