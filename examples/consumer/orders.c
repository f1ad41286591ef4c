/* Where a cotangent tile sends a wave that arrives along its normal, through the C interface. */
#include <risray/risray.h>
#include <stdio.h>

int main(void) {
    const double incidence = 0;
    const double reflection = 70;
    const risray_parameter steering[] = {{"incidence", &incidence, 1}, {"reflection", &reflection, 1}};
    const risray_description description = {
        .kind = "cotangent", .size = {0.3, 0.3}, .frequency = 28e9, .parameters = steering, .parameter_count = 2};
    const risray_plane_wave wave = {.incidence = 0, .polarization = RISRAY_TE};

    risray_tile* tile = NULL;
    risray_message message;
    risray_order orders[8];
    size_t count = 0;
    risray_status status = risray_tile_create(&description, &tile, &message);
    if (status == RISRAY_OK) status = risray_tile_orders(tile, &wave, orders, 8, &count, &message);
    risray_tile_destroy(tile);
    if (status != RISRAY_OK) {
        fprintf(stderr, "%s\n", message.text);
        return 1;
    }
    for (size_t i = 0; i < count && i < 8; ++i)
        printf("order %+d: %.1f %%\n", orders[i].number, 100 * orders[i].power_fraction);
    return 0;
}
