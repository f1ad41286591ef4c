#pragma once

#include <map>
#include <string_view>

#include "scene/output/table.hpp"

namespace risray {

/// Text that stays text, in an element or a quoted attribute.
std::string escape_html(std::string_view text);

std::string base64(std::string_view bytes);

std::string html_table(const Table& table);

/// Replaces each {{name}} of `page`. What goes in is not searched again.
std::string fill_template(std::string_view page, const std::map<std::string, std::string>& values);

}  // namespace risray
