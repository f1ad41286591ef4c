#pragma once

#include "scene/links/links.hpp"
#include "scene/output/plots/colour_scale.hpp"
#include "scene/study/comparison.hpp"

namespace risray {

/// A study as one page that needs no other file. Its script draws the maps from the data that is gathered here.
class Report {
public:
    Report(const StudyPlan& plan, const ColourScale& scale);
    Report(const Report&) = delete;
    Report& operator=(const Report&) = delete;
    ~Report();

    /// The layers of `whole` are the power, its change against the baseline, and the SINR if there is one.
    void add_map(const ComparedMap& compared, const PowerMap& whole);
    void add_links(std::size_t variant, const Scene& scene, const LinkResults& links);
    /// `section` is "distributions" or "tiles".
    void add_figure(const std::string& section, const std::string& title, const std::string& svg);

    std::string html(const StudyResults& results) const;

private:
    struct Parts;

    const StudyPlan& plan_;
    std::unique_ptr<Parts> parts_;
};

}  // namespace risray
