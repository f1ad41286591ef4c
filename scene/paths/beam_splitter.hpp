#pragma once

#include <functional>

#include "scene/paths/view.hpp"

namespace risray {

/// The share of the power that a pane leaves a ray, by the kind of step and the cosine of incidence.
/// It only says which beams are worth following, so it may be rough.
using WallLoss = std::function<double(Index pane, Step::Kind, double cosine)>;

/// Beams that cover every direction from `source`.
std::vector<Beam> beams_all_around(const Vec3& source);

/// Beams that cover the directions with a positive z in `frame`.
std::vector<Beam> beams_in_front(const Vec3& source, const Frame& frame);

/// Turns what a beam sees into the beams that go on from there. Together they hold all its rays, and little else.
class BeamSplitter {
public:
    struct Wanted {
        bool reflected, transmitted;
    };

    BeamSplitter(const World& world, const WallLoss& loss) : world_(world), loss_(loss) {}

    void split(const Beam& beam, const View& seen, Wanted wanted, std::vector<Beam>& children);

private:
    struct Piece {
        Index facet;
        Convex<Vec2> corners;  // in the facet's plane
        Vec2 centre;
        double area;
    };

    void join(const Beam& parent, std::span<const Piece*> pieces, std::vector<Beam>& children);
    void open_window(const Beam& parent, Index index, const Convex<Vec2>& window, std::vector<Beam>& children) const;

    const World& world_;
    const WallLoss& loss_;
    Wanted wanted_{};
    std::vector<Piece> pieces_;
    std::vector<const Piece*> order_;
    std::vector<Vec2> points_;
};

}  // namespace risray
