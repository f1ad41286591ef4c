#pragma once

#include <fmt/core.h>

#include <filesystem>

#include "scene/links/links.hpp"
#include "scene/reading/scene_file.hpp"
#include "tests/support.hpp"

namespace risray::testing {

inline constexpr double no_path = -std::numeric_limits<double>::infinity();

inline Scene parse_scene(const std::string& text, const std::filesystem::path& path = "scene.yaml") {
    return SceneFile::parse(text, path).scene();
}

std::string yaml(const Vec3& point);

/// A transmitter "tx" of 0 dBm, so that powers are gains, and a receiver "rx".
std::string pair_of(const Vec3& transmitter, const Vec3& receiver, const std::string& polarization = "vertical");

/// The `propagation` line, without diffraction.
std::string rays(int reflections, int transmissions = 0);

Link link_of(const Scene& scene);
Link link_of(const std::string& text);

/// The InputError's text, or an empty string if the scene is accepted.
std::string refusal_of(const std::string& text, const std::filesystem::path& path = "scene.yaml");

void check_mentions(const std::string& text, std::initializer_list<const char*> phrases);
std::string joined(const Messages& messages);

double friis_db(double distance, double frequency);

/// Turns and moves everything in a scene, antennas included.
Scene moved(Scene scene, const Vec3& axis, double angle, const Vec3& shift);

/// A folder that is removed with this object.
class Scratch {
public:
    Scratch();
    Scratch(const Scratch&) = delete;
    Scratch& operator=(const Scratch&) = delete;
    ~Scratch();

    std::filesystem::path operator/(const std::string& name) const { return folder_ / name; }
    void write(const std::string& name, const std::string& bytes) const;
    /// Reads a scene as if it were a file in this folder.
    Scene scene(const std::string& text) const { return parse_scene(text, folder_ / "scene.yaml"); }
    std::string refusal(const std::string& text) const { return refusal_of(text, folder_ / "scene.yaml"); }

private:
    std::filesystem::path folder_;
};

}  // namespace risray::testing
