// Installed as <risray/scene.hpp>, for the target risray::scene.
#pragma once

#include "scene/api/simulation.hpp"

namespace risray {

/// A scene that can be edited, and that keeps what it has traced. An edit drops only what depends on it, and every
/// answer has the bits that a fresh Simulation of its text() gives. Any threads may use it; a question that is under
/// way keeps the scene that it started with. An edit that throws InputError has changed nothing.
class Workspace {
public:
    enum class Kind : std::uint8_t { transmitter, receiver, tile, repeater };

    explicit Workspace(const Simulation& start);
    ~Workspace();
    Workspace(const Workspace&) = delete;
    Workspace& operator=(const Workspace&) = delete;

    /// The scene as it is now. Its questions use what is kept, and add to it.
    Simulation simulation() const;
    /// As YAML, for a file beside the one that was read. After an edit it has no comments.
    std::string text() const;

    /// Whatever names it in `from`, `to` or `look_at` follows it.
    void move(const std::string& name, const Vec3& position);
    /// A tile's normal, or an antenna's boresight.
    void turn(const std::string& name, const Vec3& direction);
    void set_power(const std::string& transmitter, double dbm);
    /// As in a scene file: "{type: optimal, from: ap, to: [8, 7, 1.5]}".
    void set_profile(const std::string& tile, const std::string& yaml);
    /// Of a tile of type `elements`, as its `layout`. They take the place of its steering.
    void set_states(const std::string& tile, const std::vector<std::vector<int>>& rows);
    /// `yaml` has its other keys: "{power: 20 dBm, antenna: dipole}".
    void add(Kind kind, const std::string& name, const Vec3& position, const std::string& yaml = {});
    /// Whatever points at it then points at where it was.
    void remove(const std::string& name);

    /// `show` first gets up to two rough maps, with larger cells and a looser tolerance.
    CoverageMap map(const std::function<void(CoverageMap)>& show = {}, const Progress& progress = no_progress) const;
    LinkResults links(const Progress& progress = no_progress) const;
    /// To receivers at these points, in place of the scene's. They have the map's antenna, or else the first
    /// receiver's.
    LinkResults links_at(std::span<const Vec3> points, const Progress& progress = no_progress) const;

    /// Those three throw Cancelled if they are under way. What they had finished is kept.
    void cancel();

private:
    struct State;
    std::unique_ptr<State> state_;
};

}  // namespace risray
