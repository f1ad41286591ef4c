#pragma once

#include <cstdint>
#include <map>
#include <span>
#include <string_view>

#include "scene/output/table.hpp"

namespace risray {

/// Text that stays text, in an element or a quoted attribute.
std::string escape_html(std::string_view text);

std::string base64(std::string_view bytes);

/// `colours` are for a chip before each row, if there are any.
std::string html_table(const Table& table, std::span<const std::uint32_t> colours = {});

/// Each line in an element of its own.
std::string tagged(const std::string& tag, const std::vector<std::string>& lines);

/// Replaces each {{name}} of `page`. What goes in is not searched again.
std::string fill_template(std::string_view page, const std::map<std::string, std::string>& values);

}  // namespace risray
