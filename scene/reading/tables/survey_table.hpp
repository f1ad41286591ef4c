#pragma once

#include "scene/description/survey.hpp"
#include "scene/reading/context.hpp"

namespace risray {

/// Places with their `transmitter` and `power_dbm`. Warnings go to the context's scene. Throws InputError.
Survey parse_survey_csv(std::string_view text, const Location& file, const Scene& scene, ReadContext& context);

}  // namespace risray
