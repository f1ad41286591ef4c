/* The C interface of a reconfigurable intelligent surface. librisray implements it with risray's models, and a
 * library of yours that implements it can be a scene's tile.
 *
 * Everything is in the tile's frame: origin at its centre, z along its normal. Lengths are in metres, angles in
 * degrees and frequencies in hertz. Time goes as exp(+j omega t).
 *
 * A tile does not change once it is created, and any number of threads may query it at once. No function keeps a
 * pointer that it was given. The structs and functions of one interface version never change. */
#ifndef RISRAY_H
#define RISRAY_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define RISRAY_INTERFACE_VERSION 1

/* Negative for a failure, after which the outputs mean nothing. */
typedef int32_t risray_status;
enum {
    RISRAY_OK = 0,
    RISRAY_DOUBTFUL = 1, /* every result was written, but the model does not hold for some */
    RISRAY_BAD_INPUT = -1,
    RISRAY_OUT_OF_MEMORY = -2,
    RISRAY_FAILED = -3
};

/* The cause of any status but RISRAY_OK, in UTF-8 with a closing zero. A pointer to one may be null. */
typedef struct risray_message {
    char text[512];
} risray_message;

typedef struct risray_complex {
    double re, im;
} risray_complex;

typedef struct risray_parameter {
    const char* name;
    const double* values;
    size_t count;
} risray_parameter;

typedef struct risray_description {
    const char* kind;        /* which of the library's models, such as "optimal" */
    double size[2];          /* along x and y */
    double frequency;        /* of the waves */
    double design_frequency; /* that the steering is meant for; 0 for the same */
    const risray_parameter* parameters;
    size_t parameter_count;
} risray_description;

enum { RISRAY_TE = 0, RISRAY_TM = 1 };

/* It travels along (sin theta sin phi, sin theta cos phi, -cos theta), with a field of 1. That field is along
 * te = (cos phi, -sin phi, 0) for TE, and along te x direction for TM. A tile that transmits also takes an incidence
 * beyond 90 degrees, from behind. */
typedef struct risray_plane_wave {
    double incidence; /* theta */
    double azimuth;   /* phi */
    int32_t polarization;
} risray_plane_wave;

/* One propagating Floquet order of the infinite surface. */
typedef struct risray_order {
    int32_t number;
    double direction[3];
    risray_complex field[3];
    double power_fraction; /* its power flow along z over the incident one */
    double error;          /* estimated, of power_fraction */
} risray_order;

/* At a distance R, the source's field is exp(-jkR) / R times the part of `pattern` that is across the ray. */
typedef struct risray_query {
    double source[3];
    risray_complex pattern[3];
    double observer[3];
} risray_query;

/* The electric field that the tile alone makes at the observer. It is zero if either end is behind a tile that
 * does not transmit. Across one that does, it is the field that comes through, without the tile's shadow. */
typedef struct risray_field {
    risray_complex electric[3];
} risray_field;

typedef struct risray_tile risray_tile;

/* The RISRAY_INTERFACE_VERSION that the library was built with. */
int32_t risray_interface_version(void);

/* Refuses a kind or a parameter that it does not know. */
risray_status risray_tile_create(const risray_description* description, risray_tile** tile, risray_message* message);

/* `tile` may be null. */
void risray_tile_destroy(risray_tile* tile);

/* Sets `count` to the number of orders, and writes as many as `capacity` allows. A surface that is not periodic has
 * none. Transmitted orders follow the reflected ones, and go on in the wave's own sense along z. */
risray_status risray_tile_orders(const risray_tile* tile, const risray_plane_wave* wave, risray_order* orders,
                                 size_t capacity, size_t* count, risray_message* message);

/* Writes one field for each query. Queries in a row that share their source and pattern are the fastest. */
risray_status risray_tile_evaluate(const risray_tile* tile, const risray_query* queries, size_t count,
                                   risray_field* fields, risray_message* message);

/* The model does not hold for a source or an observer that is nearer to the tile than this. */
double risray_tile_nearest_distance(const risray_tile* tile);

#ifdef __cplusplus
}
#endif

#endif
