#pragma once

#include "scene/description/survey.hpp"

namespace risray {

/// Cuts a survey's plan into at most `count` compact places with about as many points each, and gives each point's
/// number. Points above each other stay together.
std::vector<int> places_of(const Survey& survey, int count);

}  // namespace risray
