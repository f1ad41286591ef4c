#include "scene/reading/read_scene.hpp"

#include "scene/description/limits.hpp"
#include "scene/reading/sections.hpp"
#include "scene/reading/text/strings.hpp"
#include "scene/reading/text/text_file.hpp"

namespace risray {
namespace {

constexpr int format_version = 1;

void check_version(const Node& root) {
    const Node::Entry* entry = root.find("version");
    if (entry == nullptr) return;
    const Value version(*entry->value, "version");
    if (version.integer(1, 1'000'000) > format_version) {
        throw version.error("this risray reads version " + std::to_string(format_version) + "; install a newer one");
    }
}

double read_bandwidth(const Value& value, double frequency) {
    const double hertz = value.positive(Dimension::frequency, frequency > 0 ? frequency : 1e13);
    if (hertz < 1e3 && parse_number(value.text()))
        throw value.error("a bare number is in hertz; give the unit, as in '100 MHz'");
    return hertz;
}

void read_sections(const Node& document, ReadContext& context) {
    check_version(document);
    Fields root({document, ""},
                {"frequency", "version", "bandwidth", "noise_figure", "materials", "geometry", "transmitters",
                 "receivers", "ris", "propagation", "map", "study"},
                context.errors);
    const auto section = [&](const char* key, void (*read)(const Value&, ReadContext&)) {
        root.optional(key, [&](const Value& value) { read(value, context); });
    };
    const auto list = [&](const char* key, void (*read)(const Value&, ReadContext&)) {
        root.optional(
            key, [&](const Value& items) { context.each(items, [&](const Value& item) { read(item, context); }); });
    };

    root.required("frequency", [&](const Value& value) { context.scene.frequency = value.frequency(); });
    root.optional("bandwidth", [&](const Value& value) {
        context.scene.bandwidth = read_bandwidth(value, context.scene.frequency);
    });
    root.optional("noise_figure",
                  [&](const Value& value) { context.scene.noise_figure_db = value.number(Dimension::gain, {0, 100}); });
    context.declare_places(root);
    section("materials", read_materials);
    list("geometry", read_object);
    list("transmitters", read_transmitter);
    list("receivers", read_receiver);
    list("ris", read_tile);
    section("propagation", read_propagation);
    section("map", read_map);
    root.optional("study", [&](const Value& study) {
        read_study(study, root.has("ris") ? root["ris"].items() : std::vector<Value>{}, context);
    });
}

}  // namespace

Scene parse_scene(std::string bytes, const std::filesystem::path& path) {
    ReadContext context;
    context.folder = path.parent_path();
    const Location file = Location::in(path.string());
    context.scene.where = file.at(1);
    attempt(context.errors, [&] {
        const std::string text = decode_text(std::move(bytes), file, context.scene.warnings);
        read_sections(*parse_yaml(text, file, context.errors), context);
    });
    if (!context.errors.empty()) {
        std::string all;
        for (const std::string& line : context.errors.lines()) all += (all.empty() ? "" : "\n") + line;
        throw InputError(all);
    }
    return std::move(context.scene);
}

Scene read_scene(const std::filesystem::path& path) {
    return parse_scene(read_bytes(path, limits::scene_file_bytes, {}), path);
}

}  // namespace risray
