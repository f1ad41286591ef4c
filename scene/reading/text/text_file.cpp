#include "scene/reading/text/text_file.hpp"

#include <fmt/core.h>
#include <iconv.h>

#include <algorithm>
#include <cerrno>
#include <fstream>
#include <optional>

#include "scene/reading/text/strings.hpp"

namespace risray {
namespace {

namespace fs = std::filesystem;
using namespace std::string_view_literals;

std::optional<std::string> to_utf8(std::string bytes, const char* encoding) {
    const std::unique_ptr<void, int (*)(iconv_t)> converter(iconv_open("UTF-8", encoding), iconv_close);
    std::string text(3 * bytes.size(), '\0');
    char* in = bytes.data();
    char* out = text.data();
    std::size_t in_left = bytes.size();
    std::size_t out_left = text.size();
    if (iconv(converter.get(), &in, &in_left, &out, &out_left) == static_cast<std::size_t>(-1)) return std::nullopt;
    text.resize(text.size() - out_left);
    return text;
}

// By the byte-order mark, or else by the zero bytes of an ASCII first character.
const char* wide_encoding(std::string_view bytes) {
    if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
    if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
    if (bytes.size() < 2) return nullptr;
    if (bytes.starts_with("\xFF\xFE") || (bytes[0] != 0 && bytes[1] == 0)) return "UTF-16LE";
    if (bytes.starts_with("\xFE\xFF") || (bytes[0] == 0 && bytes[1] != 0)) return "UTF-16BE";
    return nullptr;
}

void unify_line_ends(std::string& text) {
    std::size_t kept = 0;
    for (std::size_t i = 0; i < text.size(); ++i) {
        if (text[i] == '\r' && i + 1 < text.size() && (text[i + 1] == '\n' || text.compare(i + 1, 2, "\r\n") == 0))
            continue;
        text[kept++] = text[i] == '\r' ? '\n' : text[i];
    }
    text.resize(kept);
    if (text.ends_with('\x1A')) text.pop_back();  // the end-of-file mark of old Windows tools
}

}  // namespace

std::string read_bytes(const fs::path& path, std::size_t max_bytes, const Location& named_at) {
    const auto refuse = [&](const std::string& cause) {
        return InputError(named_at, fmt::format("cannot read '{}': {}", printable(path.string(), 300), cause));
    };
    std::error_code error;
    const fs::file_status status = fs::status(path, error);
    if (error) throw refuse(error.message());
    if (!fs::is_regular_file(status)) throw refuse("it is not a file");
    const std::uintmax_t size = fs::file_size(path, error);
    if (size > max_bytes) throw refuse(fmt::format("it is larger than the limit of {} MiB", max_bytes >> 20U));
    std::string bytes(size, '\0');
    std::ifstream file(path, std::ios::binary);
    if (!file.read(bytes.data(), static_cast<std::streamsize>(size))) {
        throw refuse(std::generic_category().message(errno));
    }
    return bytes;
}

std::string decode_text(std::string bytes, const Location& file, Messages& warnings) {
    std::optional<std::string> text;
    if (const char* encoding = wide_encoding(bytes)) {
        text = to_utf8(std::move(bytes), encoding);
    } else if (const std::size_t valid = valid_utf8_length(bytes); valid == bytes.size()) {
        text = std::move(bytes);
    } else {
        warnings.add(locate(file, bytes, valid),
                     "this is not UTF-8, so it was read as Windows-1252; save it as UTF-8 if names look wrong");
        text = to_utf8(std::move(bytes), "CP1252");
    }
    if (!text || text->find('\0') != std::string::npos) {
        throw InputError(file, "this is not text in a known encoding; save it as UTF-8");
    }
    while (text->starts_with("\xEF\xBB\xBF")) text->erase(0, 3);
    unify_line_ends(*text);
    return std::move(*text);
}

fs::path resolve_path(const fs::path& folder, std::string name) {
    std::error_code ignored;
    if (fs::exists(folder / name, ignored)) return folder / name;
    std::ranges::replace(name, '\\', '/');
    fs::path path = folder;
    for (const fs::path& part : fs::path(name)) {
        std::vector<fs::path> matches;
        if (!fs::exists(path / part, ignored)) {
            for (const auto& entry : fs::directory_iterator(path.empty() ? "." : path, ignored)) {
                if (lower(entry.path().filename().string()) == lower(part.string())) matches.push_back(entry.path());
            }
        }
        path /= matches.size() == 1 ? matches[0].filename() : part;
    }
    return path;
}

Location locate(const Location& file, std::string_view text, std::size_t offset) {
    const std::string_view before = text.substr(0, offset);
    const std::size_t line_start = before.rfind('\n') + 1;  // npos + 1 is 0
    return file.at(1 + static_cast<int>(std::ranges::count(before, '\n')),
                   1 + static_cast<int>(before.size() - line_start));
}

}  // namespace risray
