#pragma once

#include "scene/description/scene.hpp"
#include "scene/description/survey.hpp"
#include "scene/reading/yaml/document.hpp"

namespace risray {

/// The document of `scene`, with the values that a calibration has changed.
Node::Pointer with_tuning(Node::Pointer root, const Scene& scene, const Tuning& tuning);

}  // namespace risray
