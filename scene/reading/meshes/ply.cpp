#include "scene/reading/meshes/ply.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>

#include "scene/description/limits.hpp"
#include "scene/reading/meshes/polygons.hpp"
#include "scene/reading/text/strings.hpp"
#include "scene/reading/text/text_file.hpp"

namespace risray {
namespace {

enum class Format { ascii, little_endian, big_endian };

struct NumberType {
    std::string_view name, sized_name;
    std::size_t bytes;
    char kind;  // signed, unsigned or floating
};

constexpr auto number_types = std::to_array<NumberType>({{"char", "int8", 1, 's'},
                                                         {"uchar", "uint8", 1, 'u'},
                                                         {"short", "int16", 2, 's'},
                                                         {"ushort", "uint16", 2, 'u'},
                                                         {"int", "int32", 4, 's'},
                                                         {"uint", "uint32", 4, 'u'},
                                                         {"float", "float32", 4, 'f'},
                                                         {"double", "float64", 8, 'f'}});

struct Property {
    std::string name;
    const NumberType* type;
    const NumberType* count_type;  // lists only
};

struct Element {
    std::string name;
    std::size_t count;
    std::vector<Property> properties;
};

class PlyReader {
public:
    PlyReader(std::string_view bytes, Location file) : all_(bytes), rest_(bytes), file_(std::move(file)) {}

    std::vector<Triangle> read() {
        for (const Element& element : read_header()) {
            if (element.name == "vertex") require_coordinates(element);
            for (std::size_t i = 0; i < element.count && !element.properties.empty(); ++i) read_record(element);
        }
        if (format_ == Format::ascii && !trim(rest_).empty()) {
            throw error("there is more data than the header's counts allow");
        }
        return triangles();
    }

private:
    InputError error(const std::string& message) const {
        const bool in_text = format_ == Format::ascii || in_header_;
        return {
            in_text ? locate(file_, all_, all_.size() - rest_.size() - (in_header_ && rest_ != all_ ? 1 : 0)) : file_,
            message};
    }

    const NumberType* type_named(std::string_view name) const {
        for (const NumberType& type : number_types) {
            if (name == type.name || name == type.sized_name) return &type;
        }
        throw error(fmt::format("'{}' is not a PLY number type", printable(name)));
    }

    void read_header_line(const std::vector<std::string_view>& w, std::vector<Element>& elements) {
        if (w[0] == "format" && w.size() > 1 && w[1] == "ascii") {
            format_ = Format::ascii;
        } else if (w[0] == "format" && w.size() > 1 &&
                   (w[1] == "binary_little_endian" || w[1] == "binary_big_endian")) {
            format_ = w[1] == "binary_big_endian" ? Format::big_endian : Format::little_endian;
        } else if (w[0] == "element" && w.size() == 3) {
            const double count = parse_number(w[2]).value_or(-1);
            if (count < 0) throw error("an element's count must be a number");
            if (count > static_cast<double>(w[1] == "face" ? limits::triangles : 3 * limits::triangles)) {
                throw error(limits::too_many_triangles());
            }
            elements.push_back({std::string(w[1]), static_cast<std::size_t>(count)});
        } else if (w[0] == "property" && !elements.empty() && w.size() == 3) {
            elements.back().properties.push_back({std::string(w[2]), type_named(w[1]), nullptr});
        } else if (w[0] == "property" && !elements.empty() && w.size() == 5 && w[1] == "list") {
            elements.back().properties.push_back({std::string(w[4]), type_named(w[3]), type_named(w[2])});
        } else if (w[0] != "comment" && w[0] != "obj_info") {
            throw error("this line does not belong in a PLY header");
        }
    }

    std::vector<Element> read_header() {
        rest_.remove_prefix(std::min(rest_.size(), rest_.find_first_not_of(" \t\r\n")));
        if (lower(trim(take_line(rest_))) != "ply") throw error("this is not a PLY file: it does not start with 'ply'");
        std::vector<Element> elements;
        while (!rest_.empty()) {
            const std::string line = lower(trim(take_line(rest_)));
            if (line == "end_header") {
                in_header_ = false;
                return elements;
            }
            if (!line.empty()) read_header_line(words(line), elements);
        }
        throw error("the header has no 'end_header'");
    }

    void require_coordinates(const Element& vertex) const {
        for (const char* axis : {"x", "y", "z"}) {
            if (std::ranges::count(vertex.properties, axis, &Property::name) != 1) {
                throw InputError(file_, fmt::format("a vertex needs one property '{}'", axis));
            }
        }
    }

    double next_in_text() {
        constexpr std::string_view spaces = " \t\r\n";
        rest_.remove_prefix(std::min(rest_.size(), rest_.find_first_not_of(spaces)));
        if (rest_.empty()) throw error("the file ends before the header's counts are reached");
        const std::string_view word = rest_.substr(0, rest_.find_first_of(spaces));
        std::string_view unread = word;
        const std::optional<double> value = take_number(unread);
        // Exporters write nan for the normals of slivers; a coordinate is checked later.
        if ((!value || !unread.empty()) && !lower(word).ends_with("nan")) {
            throw error(fmt::format("'{}' is not a number", printable(word)));
        }
        rest_.remove_prefix(word.size());
        return value.value_or(NAN);
    }

    double next(const NumberType& type) {
        if (format_ == Format::ascii) return next_in_text();
        if (rest_.size() < type.bytes) throw error("the file ends before the header's counts are reached");
        std::uint64_t bits = 0;
        for (std::size_t i = 0; i < type.bytes; ++i) {
            bits =
                bits << 8U | static_cast<unsigned char>(rest_[format_ == Format::big_endian ? i : type.bytes - 1 - i]);
        }
        rest_.remove_prefix(type.bytes);
        if (type.kind == 'f') {
            return type.bytes == 4 ? std::bit_cast<float>(static_cast<std::uint32_t>(bits))
                                   : std::bit_cast<double>(bits);
        }
        const double range = std::ldexp(1, 8 * static_cast<int>(type.bytes));
        const auto value = static_cast<double>(bits);
        return type.kind == 's' && value >= range / 2 ? value - range : value;
    }

    std::size_t whole(double value, std::size_t limit, const char* what) const {
        if (!(value >= 0 && value <= static_cast<double>(limit) && value == std::floor(value))) {
            throw error(fmt::format("{} is not a valid {}", value, what));
        }
        return static_cast<std::size_t>(value);
    }

    void read_list(const Property& property, bool is_face) {
        const std::size_t count = whole(next(*property.count_type), limits::polygon_corners, "list length");
        for (std::size_t i = 0; i < count; ++i) {
            const double value = next(*property.type);
            if (is_face) corners_.push_back(static_cast<std::uint32_t>(whole(value, UINT32_MAX, "vertex index")));
        }
        if (is_face) face_ends_.push_back(corners_.size());
    }

    void read_record(const Element& element) {
        Vec3 vertex;
        for (const Property& property : element.properties) {
            if (property.count_type != nullptr) {
                read_list(property, element.name == "face" && property.name.starts_with("vertex_ind"));
                continue;
            }
            const double value = next(*property.type);
            if (property.name == "x") vertex.x = value;
            if (property.name == "y") vertex.y = value;
            if (property.name == "z") vertex.z = value;
        }
        if (element.name != "vertex") return;
        if (!(length(vertex) < limits::coordinate)) {
            throw error(fmt::format("vertex {} is not a finite position", vertices_.size()));
        }
        vertices_.push_back(vertex);
    }

    std::vector<Triangle> triangles() const {
        std::vector<Triangle> all;
        std::vector<Vec3> face;
        std::size_t at = 0;
        for (const std::size_t end : face_ends_) {
            for (face.clear(); at < end; ++at) {
                if (corners_[at] >= vertices_.size()) {
                    throw InputError(file_, fmt::format("a face uses vertex {}, but there are only {}", corners_[at],
                                                        vertices_.size()));
                }
                face.push_back(vertices_[corners_[at]]);
            }
            if (face.size() == 3) {
                all.push_back({face[0], face[1], face[2]});
            } else {
                std::ranges::copy(polygon_triangles(face, false), std::back_inserter(all));
            }
            if (all.size() > limits::triangles) {
                throw InputError(file_, limits::too_many_triangles());
            }
        }
        if (all.empty()) throw InputError(file_, "the mesh has no faces");
        return all;
    }

    std::string_view all_;
    std::string_view rest_;
    Location file_;
    Format format_ = Format::ascii;
    bool in_header_ = true;
    std::vector<Vec3> vertices_;
    std::vector<std::uint32_t> corners_;
    std::vector<std::size_t> face_ends_;
};

}  // namespace

std::vector<Triangle> parse_ply(std::string bytes, const Location& file) {
    const std::string header = lower(std::string_view(bytes).substr(0, bytes.find("end_header")).substr(0, 1U << 16U));
    if (header.find("format binary_") == std::string::npos) {
        Messages about_comments;  // an odd encoding can only touch comments
        bytes = decode_text(std::move(bytes), file, about_comments);
    }
    return PlyReader(bytes, file).read();
}

}  // namespace risray
