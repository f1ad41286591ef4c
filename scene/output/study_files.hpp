#pragma once

#include "scene/output/report/report.hpp"
#include "scene/output/study_folders.hpp"

namespace risray {

/// Writes a study's maps as they come, and then its figures, its summary and its report.
class StudyWriter {
public:
    StudyWriter(const StudyPlan& plan, const MapStore& store, ResultFolder& folder, const Progress& progress);

    void add(const ComparedMap& compared, const MapSummary& summary);
    void finish(const StudyResults& results);

private:
    /// A small copy of a variant, for the figures that show several.
    struct Thumbnail {
        std::shared_ptr<const Scene> scene;
        Variant variant;
        PowerMap map;  // its layers are the power and the change
    };

    void write_maps(std::size_t floor, const std::string& baseline);
    void write_distributions(const StudyResults& results);
    void write_patterns();

    const StudyPlan& plan_;
    ResultFolder& folder_;
    const Progress& progress_;
    StudyFolders folders_;
    ColourScale scale_;
    Report report_;
    std::vector<std::vector<Thumbnail>> thumbnails_;  // by floor
};

}  // namespace risray
