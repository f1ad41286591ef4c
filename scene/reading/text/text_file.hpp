// The one place where bytes on disk become text.
#pragma once

#include <filesystem>
#include <string>

#include "scene/description/diagnostics.hpp"

namespace risray {

/// A file's bytes. Errors point at `named_at`, the place that asked for the file.
std::string read_bytes(const std::filesystem::path& path, std::size_t max_bytes, const Location& named_at);

/// UTF-8 with "\n" line ends, from UTF-8, UTF-16 or UTF-32. Anything else is read as Windows-1252, with a warning.
std::string decode_text(std::string bytes, const Location& file, Messages& warnings);

/// `name` relative to `folder`. Backslashes and letter case are forgiven, as they are on Windows.
std::filesystem::path resolve_path(const std::filesystem::path& folder, std::string name);

/// The line and column of a byte of `text`.
Location locate(const Location& file, std::string_view text, std::size_t offset);

}  // namespace risray
