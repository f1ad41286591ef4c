// The edits of a Workspace. They change the document, so a scene that is read from its text is the same.
#pragma once

#include "scene/reading/scene_file.hpp"

namespace risray::edits {

SceneFile::Edit move(const std::string& name, const Vec3& position);
SceneFile::Edit turn(const std::string& name, const Vec3& direction);
SceneFile::Edit set_power(const std::string& name, double dbm);
SceneFile::Edit set_profile(const std::string& name, const std::string& yaml);
SceneFile::Edit set_states(const std::string& name, const std::vector<std::vector<int>>& rows);
/// `yaml` is a mapping of the entry's other keys, or empty.
SceneFile::Edit add(const std::string& section, const std::string& name, const Vec3& position, const std::string& yaml);
SceneFile::Edit remove(const std::string& name);

}  // namespace risray::edits
