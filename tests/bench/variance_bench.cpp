// variance_bench SCENE says where the noise of a map's remainder comes from, and what two other remedies could gain.
// The rays after the guide has learned are split in two, and a cell's noise is half of the difference between those.
#include <cstdio>
#include <mutex>
#include <numeric>
#include <unordered_map>
#include <unordered_set>

#include "scene/fields/antenna_field.hpp"
#include "scene/maps/map_probes.hpp"
#include "scene/maps/maps.hpp"
#include "scene/paths/path_finder.hpp"
#include "scene/reading/scene_file.hpp"
#include "scene/remainder/mast_rays.hpp"
#include "scene/results/decibels.hpp"
#include "scene/results/noise.hpp"
#include "scene/results/statistics.hpp"
#include "scene/tallies/tally.hpp"

using namespace risray;

namespace {

constexpr double all_rays = 36e6;
constexpr std::array kind_names{"mirrored and passed", "diffracted", "scattered"};
enum Kind : std::uint8_t { specular, diffracted, scattered };
enum Phase : std::uint8_t { first_half, second_half, pilot, learning };

/// What one ray has brought to one probe.
struct Hit {
    Index probe;
    Kind kind;
    Phase phase;
    bool is_gathered;  ///< it comes straight from a rough wall
    std::uint64_t turns;
    double flux;
};

using Halves = std::array<double, 2>;

class Records {
public:
    Records(const Probes& sample, const Medium& medium, const Vec3& source)
        : sample_(sample), medium_(medium), patches_(source, 2) {}

    Phase phase = learning;
    std::vector<Hit> hits;
    Halves launches{};
    std::array<double, kind_names.size()> rays{};

    void add(const RayTree& tree) {
        if (phase == learning) return;
        const std::lock_guard lock(mutex_);
        const Phase own = phase == pilot ? pilot : static_cast<Phase>(trees_++ % 2);
        if (own != pilot) launches[own] += static_cast<double>(tree.launches.size());
        Probes::Finder finder(sample_, medium_);
        std::vector<std::pair<Kind, StepsKey>> pasts;
        for (const Ray& ray : tree.rays) {
            auto& [kind, turns] = pasts.emplace_back(ray.parent != no_index ? std::pair(pasts[ray.parent])
                                                                            : std::pair(specular, StepsKey()));
            if (ray.origin != Ray::Origin::passed) turns = turns.then(ray.leaves[0]).then(ray.leaves[1]);
            if (ray.origin == Ray::Origin::diffracted) kind = std::max(kind, diffracted);
            if (ray.origin == Ray::Origin::scattered) kind = scattered;
            if (ray.trail.exact) continue;
            ++rays[kind];
            const CVec3 port = antenna_field(*sample_[0].antenna, 0, -in_double_precision(ray.direction));
            const double power = tree.power(ray, ray.received_by(port), 0, 1);
            if (ray.origin == Ray::Origin::scattered && own != pilot)
                radiosities_[patch_of(ray.from, tree.rays[ray.parent].pane, ray.direction)][own] +=
                    power / square(patches_.around(ray.from).side);
            finder.for_each_probe(ray, [&, past = pasts.back()](Index probe, double density, double /*distance*/) {
                hits.push_back(
                    {probe, past.first, own, ray.origin == Ray::Origin::scattered, past.second.hash, power * density});
            });
        }
    }

    /// Of the walls in sight, by final gathering.
    double gathered_flux(Index probe, Phase half, std::size_t count) const {
        const Batch directions(Purpose::towards_a_tile, 2 * probe + half, count);
        double sum = 0;
        for (std::size_t i = 0; i < count; ++i) {
            const Vec3 way = uniform_direction(directions.place(i));
            const RayHit hit = sample_.site().rays.first_hit(sample_[probe].centre, way);
            if (hit.pane == no_index) continue;
            const auto found = radiosities_.find(patch_of(
                in_single_precision(sample_[probe].centre + hit.distance * way), hit.pane, in_single_precision(-way)));
            sum += found != radiosities_.end() ? found->second[half] : 0;
        }
        return 4 * sum / static_cast<double>(count);
    }

private:
    Index patch_of(const Float3& point, Index pane, const Float3& leaving) const {
        const Float3 normal = in_single_precision(sample_.site().world.panes()[pane].plane.normal);
        return Cubes::slot(patches_.around(point), Cubes::facing(dot(normal, leaving) > 0 ? normal : -normal), 31);
    }

    const Probes& sample_;
    const Medium& medium_;
    Cubes patches_;
    std::mutex mutex_;
    std::size_t trees_ = 0;
    std::unordered_map<Index, Halves> radiosities_;
};

void launch(const Scene& scene, const RandomWalk& walk, const Probes& probes, Records& records) {
    const Device& mast = scene.transmitters.at(0);
    const PathFinder paths(walk.site(), walk.medium().wall_loss(), {mast.position}, {mast.position}, no_progress);
    MastRays rays(walk.site(), mast.position, {&mast.antenna}, paths.exact_from_transmitter(0),
                  paths.lit_by_transmitter(0), from_db(floor_dbm(scene) - mast.power_dbm));
    const auto sort = [&](const RayTree& tree, BatchTally& batch) {
        for (const Ray& ray : tree.rays) {
            if (!tree.is_bound_for_an_edge(ray)) batch.credit(tree, ray, ray.trail.exact ? 1 : 0);
        }
        records.add(tree);
    };
    Tally tally({.probes = probes, .medium = walk.medium(), .sort = sort}, {.count = 2, .exact = 1}, rays.floor_flux());
    for (Sampler sampler(walk, rays.guided(), all_rays, {}, [](double /*share*/) {}); !sampler.is_spent();) {
        records.phase = sampler.rays() > all_rays / 2 ? first_half : sampler.rays() > all_rays / 6 ? pilot : learning;
        sampler.run_round(tally);
    }
}

class Report {
public:
    /// `levels` are the probes' whole fluxes.
    Report(const Records& records, std::vector<double> levels) : records_(records), levels_(std::move(levels)) {}

    void print_kinds() const {
        std::array<double, kind_names.size()> variances{};
        for (const Hit& hit : records_.hits) variances[hit.kind] += hit.phase < pilot ? variance_of(hit) : 0;
        const auto share = [](const auto& all, std::size_t i) {
            return 100 * all[i] / std::reduce(all.begin(), all.end());
        };
        for (std::size_t kind = 0; kind < variances.size(); ++kind)
            std::printf("%s: %.0f %% of the variance, %.0f %% of the rays\n", kind_names[kind], share(variances, kind),
                        share(records_.rays, kind));
    }

    /// As if the lists of turns with the most variance in the pilot were solved exactly.
    void print_without(std::size_t lists) const {
        std::unordered_map<std::uint64_t, double> variances;
        for (const Hit& hit : records_.hits) {
            if (hit.phase == pilot && hit.kind != scattered) variances[hit.turns] += variance_of(hit);
        }
        std::vector<std::pair<double, std::uint64_t>> ranked;
        for (const auto& [turns, variance] : variances) ranked.emplace_back(-variance, turns);
        std::ranges::sort(ranked);
        std::unordered_set<std::uint64_t> solved;
        for (const auto& entry : std::span(ranked).first(std::min(lists, ranked.size()))) solved.insert(entry.second);
        std::unordered_set<std::uint64_t> legs;
        const std::vector<Halves> left = fluxes([&](const Hit& hit) {
            if (solved.contains(hit.turns)) legs.insert(StepsKey{hit.turns}.then(hit.probe).hash);
            return !solved.contains(hit.turns);
        });
        std::printf("%zu lists exact, %.1f more legs to try in a cell: ", solved.size(),
                    static_cast<double>(legs.size()) / static_cast<double>(levels_.size()));
        print_noise(left);
    }

    /// With as many rays for each probe as the launched ones took.
    void print_gathered(std::size_t probes) const {
        const auto count = static_cast<std::size_t>(all_rays / 4 / static_cast<double>(probes));
        std::vector<Halves> all = fluxes([](const Hit& hit) { return !hit.is_gathered; });
        const std::vector<Halves> launched = fluxes([](const Hit& hit) { return hit.is_gathered; });
        std::vector<double> shares;
        for (Index probe = 0; probe < all.size(); ++probe) {
            double found = 0;
            for (const Phase half : {first_half, second_half}) {
                const double flux = records_.gathered_flux(probe, half, count);
                all[probe][half] += flux;
                found += flux;
            }
            if (const double whole = launched[probe][0] + launched[probe][1]; whole > 0)
                shares.push_back(found / whole);
        }
        std::ranges::sort(shares);
        std::printf("gathered with as many rays again, which find %.0f %% of the flux in the median cell: ",
                    100 * shares.at(shares.size() / 2));
        print_noise(all);
    }

private:
    double variance_of(const Hit& hit) const { return square(hit.flux / levels_[hit.probe]); }

    std::vector<Halves> fluxes(const std::function<bool(const Hit&)>& counts) const {
        std::vector<Halves> sums(levels_.size());
        for (const Hit& hit : records_.hits) {
            if (hit.phase < pilot && counts(hit)) sums[hit.probe][hit.phase] += hit.flux;
        }
        return sums;
    }

    void print_noise(const std::vector<Halves>& sums) const {
        std::vector<double> noise;
        for (std::size_t i = 0; const auto [one, other] : sums)
            noise.push_back(100 * std::abs(one / records_.launches[0] - other / records_.launches[1]) / 2 /
                            levels_[i++]);
        std::ranges::sort(noise);
        std::printf("noise %.1f / %.0f %%\n", noise[noise.size() / 2], noise[noise.size() * 95 / 100]);
    }

    const Records& records_;
    std::vector<double> levels_;
};

}  // namespace

int main(int count, char** arguments) {
    if (count != 2) return 2;
    const SceneFile file = SceneFile::read(arguments[1]);
    const Scene& scene = file.scene();
    const PowerMap map = compute_map(scene);
    const Site site(scene);
    const std::vector<Index> cells = sample_of(map.counted_cells(), 3000);
    std::vector<Index> every_cell(map.classes.size());
    std::iota(every_cell.begin(), every_cell.end(), 0);
    const double radius = typical_probe_radius(scene, site, cells);
    const MapProbes all(map, site, radius, {}, every_cell);
    const MapProbes sample(map, site, radius, cells, {});
    const RandomWalk walk(Medium(site, scene.frequency));
    Records records(sample.probes(), walk.medium(), scene.transmitters[0].position - site.world.origin());
    launch(scene, walk, all.probes(), records);

    std::vector<double> levels;
    for (const Index cell : cells) {
        const double dbm = std::max<double>(map[LayerId::power][cell], floor_dbm(scene));
        levels.push_back(from_db(dbm - scene.transmitters[0].power_dbm) * 4 * pi / square(site.wavelength));
    }
    const Report report(records, std::move(levels));
    report.print_kinds();
    for (const std::size_t lists : {0, 10'000, 1'000'000}) report.print_without(lists);
    if (records.rays[scattered] > 0) report.print_gathered(all.probes().size());
}
