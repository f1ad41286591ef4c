#include "scene/tallies/probes.hpp"

#include <numeric>
#include <utility>

#include "scene/description/digests.hpp"
#include "scene/parallel.hpp"
#include "scene/rays/tile_hits.hpp"

namespace risray {
namespace {

bool receive_alike(const Antenna& a, const Antenna& b) {
    return &a == &b || (!a.pattern.amplitude && !b.pattern.amplitude && a.frame == b.frame &&
                        a.polarization == b.polarization && a.dual_polarized == b.dual_polarized);
}

const Antenna* antenna_of_all(std::span<const Probe> probes) {
    const auto is_like_the_first = [&](const Probe& probe) {
        return receive_alike(*probe.antenna, *probes[0].antenna);
    };
    return !probes.empty() && std::ranges::all_of(probes, is_like_the_first) ? probes[0].antenna : nullptr;
}

}  // namespace

Probes::Probes(const Site& site, std::vector<Probe> probes)
    : site_(site), probes_(std::move(probes)), common_antenna_(antenna_of_all(probes_)), seats_(probes_.size()) {
    if (probes_.empty()) return;
    std::vector<ProbeVolume> volumes(probes_.size());
    parallel_for(volumes.size(), [&](std::size_t i) { volumes[i] = {site.world, probes_[i]}; });
    for (const Probe& probe : probes_) {
        const double radius = probe.radius + tolerance::single_precision(length(probe.centre));
        bounds_.add(Box{probe.centre, probe.centre}.padded(radius));
        reach_ = std::max(reach_, static_cast<float>(radius));
    }
    lay_out(volumes);
    const Vec3 extent = bounds_.high - bounds_.low;
    if (extent.z < 3 * reach_ || bands_ < 8) return;
    skyline_.emplace(extent.xy(), band_width_);
    for (const Probe& probe : probes_)
        skyline_->add(Box{probe.centre - bounds_.low, probe.centre - bounds_.low}.padded(probe.radius));
}

std::optional<Fingerprint> Probes::digest() const {
    Fingerprint digest;
    const Antenna* last = nullptr;
    for (const auto& [centre, radius, antenna, stake] : probes_) {
        digest.add_each(std::array{centre.x, centre.y, centre.z, radius, stake});
        if (antenna == std::exchange(last, antenna)) continue;
        const std::optional<Fingerprint> own = digest_of(*antenna);
        if (!own) return std::nullopt;
        digest.add_each(own);
    }
    return digest;
}

// Sort-tile-recursive packing: bands along x, each cut into full blocks.
void Probes::lay_out(std::span<const ProbeVolume> volumes) {
    const Vec3 extent = bounds_.high - bounds_.low;
    band_width_ =
        std::max(reach_, static_cast<float>(std::sqrt(row_width * extent.x * extent.y / static_cast<double>(size()))));
    column_width_ = band_width_ / 4;
    bands_ = static_cast<int>(extent.y / band_width_) + 1;
    columns_ = static_cast<int>(extent.x / column_width_) + 1;
    const auto band_of = [&](Index probe) {
        return static_cast<int>((probes_[probe].centre.y - bounds_.low.y) / band_width_);
    };
    const auto column_at = [&](double x) {
        return std::clamp(static_cast<int>((x - bounds_.low.x) / column_width_), 0, columns_ - 1);
    };
    std::vector<Index> order(size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {},
                             [&](Index probe) { return std::pair(band_of(probe), probes_[probe].centre.x); });

    auto next = order.begin();
    for (int band = 0; band < bands_; ++band) {
        const auto end = std::find_if(next, order.end(), [&](Index probe) { return band_of(probe) != band; });
        const auto first_block = static_cast<Index>(block_count());
        squares_.insert(squares_.end(), columns_, {no_index, first_block});
        const std::span squares = std::span(squares_).last(columns_);
        while (next != end) {
            const std::span members(next, std::min<std::ptrdiff_t>(row_width, end - next));
            const auto block = static_cast<Index>(block_count());
            Index& first = squares[column_at(probes_[members.back()].centre.x + reach_)][0];
            first = std::min(first, block);
            squares[column_at(probes_[members.front()].centre.x - reach_)][1] = block + 1;
            add_block(volumes, members);
            next += std::ssize(members);
        }
        for (int column = 1; column < columns_; ++column) {
            squares[column][1] = std::max(squares[column][1], squares[column - 1][1]);
            squares[columns_ - 1 - column][0] =
                std::min(squares[columns_ - 1 - column][0], squares[columns_ - column][0]);
        }
    }
}

void Probes::add_block(std::span<const ProbeVolume> volumes, std::span<const Index> members) {
    std::size_t planes = 0;
    for (const Index probe : members) planes = std::max(planes, volumes[probe].planes.size());
    rows_.resize(rows_.size() + first_plane + 4 * planes);
    for (std::size_t lane = 0; lane < members.size(); ++lane) {
        const Vec3& centre = probes_[members[lane]].centre;
        const ProbeVolume& own = volumes[members[lane]];
        auto row = rows_.begin() + starts_.back();
        const auto store = [&](std::initializer_list<double> values) {
            for (const double value : values) (*row++)[lane] = static_cast<float>(value);
        };
        store({centre.x, centre.y, centre.z, square(own.radius), 1 / own.volume, 1 / own.inner_volume});
        for (std::size_t i = 0; i < planes; ++i) {
            // Rays end on walls only as well as single precision can tell.
            const Plane plane = i < own.planes.size()
                                    ? own.planes[i].raised(tolerance::single_precision(length(centre)))
                                    : Plane{{}, -1};
            store({plane.normal.x, plane.normal.y, plane.normal.z, plane.offset});
        }
        seats_[members[lane]] = members_.size() + lane;
    }
    members_.insert(members_.end(), members.begin(), members.end());
    members_.insert(members_.end(), row_width - members.size(), no_index);
    starts_.push_back(rows_.size());
}

Probes::Finder::Finder(const Probes& probes, const Medium& medium, std::span<const std::uint8_t> closed)
    : probes_(probes), medium_(medium), closed_(closed) {
    constexpr std::size_t few = 8;
    for (Index block = 0; block < probes.block_count() && blocks_.size() <= few; ++block) {
        if (closed.empty() || closed[block] == 0) blocks_.push_back(block);
    }
    tries_all_ = blocks_.size() <= few;
}

void Probes::Finder::find_blocks(const Track& track) {
    blocks_.clear();
    const Probes& all = probes_;
    const Vec3 from = in_double_precision(track.from) - all.bounds_.low;
    const Vec3 direction = in_double_precision(track.direction);
    Span span{track.start, track.end};
    for (int axis = 3; axis-- > 0;) {
        span = span_between(span, from[axis], direction[axis], 0, (all.bounds_.high - all.bounds_.low)[axis]);
        if (!(span.from <= span.to)) return;
    }
    if (all.skyline_) span = all.skyline_->trimmed(span, from, direction);
    Float3 low = in_single_precision(from + span.from * direction);
    Float3 high = in_single_precision(from + span.to * direction);
    if (low.y > high.y) std::swap(low, high);
    const float slope = (high.x - low.x) / std::max(high.y - low.y, 1e-6F);
    const float per_band = 1 / all.band_width_;
    const float per_column = 1 / all.column_width_;
    const int last_band = std::min(all.bands_ - 1, static_cast<int>((high.y + all.reach_) * per_band));
    for (int band = std::max(0, static_cast<int>((low.y - all.reach_) * per_band)); band <= last_band; ++band) {
        const float bottom = static_cast<float>(band) * all.band_width_ - all.reach_;
        const float one = low.x + slope * std::max(0.0F, bottom - low.y);
        const float other = high.x - slope * std::max(0.0F, high.y - bottom - all.band_width_ - 2 * all.reach_);
        const auto square_at = [&](float x) {
            return all.squares_[band * all.columns_ + static_cast<int>(std::clamp(
                                                          x * per_column, 0.0F, static_cast<float>(all.columns_ - 1)))];
        };
        for (Index block = square_at(std::min(one, other))[0], end = square_at(std::max(one, other))[1]; block < end;
             ++block) {
            if (closed_.empty() || closed_[block] == 0) blocks_.push_back(block);
        }
    }
}

std::span<const Passage> Probes::Finder::passages(const Ray& ray, Span part) {
    const Track track{ray.from, ray.direction, std::max(ray.start, static_cast<float>(part.from)),
                      std::min(ray.length, static_cast<float>(part.to))};
    const auto [lowest, highest] = std::minmax({ray.from.z, ray.at(track.end).z});
    if (lowest > probes_.bounds_.high.z || highest < probes_.bounds_.low.z) return {};
    if (!tries_all_) find_blocks(track);
    if (blocks_.empty()) return {};
    if (passages_.size() < blocks_.size()) passages_.resize(blocks_.size());
    const std::span found(passages_.data(),
                          pass_blocks(probes_.rows_.data(), probes_.starts_.data(), blocks_, track, passages_.data()));
    if (!found.empty() && medium_.absorbs()) absorb(ray, found);
    return found;
}

void Probes::Finder::absorb(const Ray& ray, std::span<Passage> found) const {
    const Stretches foliage = probes_.site_.foliage.empty() ? Stretches() : foliage_along(probes_.site_, ray);
    for (Passage& passage : found) {
        for (int lane = 0; lane < row_width; ++lane) {
            if (!(passage.density[lane] > 0)) continue;
            const auto left =
                static_cast<float>(medium_.absorption().gain(exposure_at(ray, foliage, passage.distance[lane])));
            passage.density[lane] *= left;
            passage.inner_density[lane] *= left;
        }
    }
}

}  // namespace risray
