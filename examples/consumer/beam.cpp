// The field in a tile's beam, from its near field to its far field, with the plugin alone.
#include <cstdio>
#include <risray/plugin.hpp>

int main() {
    using namespace risray;
    const auto tile = paper_tile({{0.3, 0.3}, 28e9}, optimal_profile(Steering::between_angles(0, radians(70))));
    const auto lit = tile->illuminate({{0, 0, 100}, CVec3{1, 0, 0}});  // a source 100 m away, polarized along x
    for (const double distance : {1, 10, 100}) {
        const std::vector<Vec3> points{distance * Vec3{0, std::sin(radians(70)), std::cos(radians(70))}};
        std::printf("%3.0f m: %.2f dB\n", distance, 10 * std::log10(squared_norm(lit->field(points)[0])));
    }
}
