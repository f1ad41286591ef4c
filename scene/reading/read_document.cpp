#include "scene/reading/read_document.hpp"

#include <utility>

#include "scene/reading/land/places.hpp"
#include "scene/reading/sections.hpp"
#include "scene/reading/text/strings.hpp"
#include "scene/trace_cache.hpp"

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

// `setting` has the files that were read before the tiles.
void add_digests(const Node& document, Fingerprint setting, ReadContext& context) {
    Scene& scene = context.scene;
    for (const Node::Entry& entry : document.entries) {
        const std::string key = lower(entry.key);
        if (key == "study" || key == "placement" || key == "regions") continue;
        (key == "ris" ? context.files : setting).add(key).add_each(digest_of(*entry.value));
    }
    // Antennas may point at a tile by its name.
    for (const Tile& tile : scene.tiles)
        setting.add(tile.name).add_values<Vec3>(std::array{tile.bracket ? tile.bracket->position : tile.position});
    scene.setting_digest = setting.add(std::to_string(scene.propagation.tiles.value_or(1))).text();
    scene.tiles_digest = context.files.text();
}

void read_sections(const Node& document, ReadContext& context) {
    check_version(document);
    Fields root(
        {document, ""},
        {"frequency", "version", "bandwidth", "noise_figure", "materials", "geometry", "transmitters", "receivers",
         "repeaters", "ris", "propagation", "map", "regions", "study", "placement", "origin", "crs", "adjustments"},
        context.errors);
    const auto section = [&](const char* key, void (*read)(const Value&, ReadContext&)) {
        root.optional(key, [&](const Value& value) { read(value, context); });
    };
    const auto list = [&](const char* key, void (*read)(const Value&, ReadContext&)) {
        root.optional(
            key, [&](const Value& items) { context.each(items, [&](const Value& item) { read(item, context); }); });
    };

    if (!context.after_the_walls) {
        root.required("frequency", [&](const Value& value) { context.scene.frequency = value.frequency(); });
        root.optional("bandwidth", [&](const Value& value) {
            context.scene.bandwidth = read_bandwidth(value, context.scene.frequency);
        });
        root.optional("noise_figure", [&](const Value& value) {
            context.scene.noise_figure_db = value.number(Dimension::gain, {0, 100});
        });
        read_coordinate_system(root, context);
        section("materials", read_materials);
        section("geometry", read_geometry);
        section("adjustments", read_adjustments);
        std::vector<Object> objects = std::exchange(context.scene.objects, {});
        context.after_the_walls = std::make_shared<const ReadContext>(context);
        context.scene.objects = std::move(objects);
    }
    context.declare_places(document);
    list("transmitters", read_transmitter);
    list("receivers", read_receiver);
    list("repeaters", read_repeater);
    section("propagation", read_propagation);
    section("map", read_map);
    const Fingerprint setting = context.files;
    list("ris", read_tile);
    pair_up_tiles(context);
    add_digests(document, setting, context);
    list("regions", read_region);
    section("study", read_study);
    section("placement", read_placement);
}

bool have_the_same_walls(const Node& one, const Node& other) {
    const auto value_in = [](const Node& root, const char* key) {
        return root.find(key) != nullptr ? root.find(key)->value : nullptr;
    };
    return std::ranges::all_of(
        std::array{"frequency", "bandwidth", "noise_figure", "origin", "crs", "materials", "geometry", "adjustments"},
        [&](const char* key) { return value_in(one, key) == value_in(other, key); });
}

ReadContext blank_context(const std::filesystem::path& path, const ExternalModels& models) {
    ReadContext context;
    context.models = models;
    context.folder = path.parent_path();
    context.scene.where = Location::in(path.string(), 1, 1);
    return context;
}

ReadContext read_in(ReadContext context, const Node::Pointer& root) {
    context.root = root;
    attempt(context.errors, [&] { read_sections(*root, context); });
    context.throw_any_errors();
    context.earlier_surfaces.clear();
    return context;
}

}  // namespace

ReadContext read_document(const Node::Pointer& root, const std::filesystem::path& path, const ExternalModels& models,
                          const Messages& earlier_errors) {
    ReadContext context = blank_context(path, models);
    context.errors = earlier_errors;
    ReadContext read = read_in(std::move(context), root);
    read.scene.cache = std::make_shared<TraceCache>();
    return read;
}

ReadContext read_changed_document(const Node::Pointer& root, const ReadContext& earlier) {
    ReadContext context = blank_context(*earlier.scene.where.file, earlier.models);
    if (have_the_same_walls(*root, *earlier.root)) {
        context = *earlier.after_the_walls;
        context.after_the_walls = earlier.after_the_walls;
        context.scene.objects = earlier.scene.objects;
    }
    context.scene.cache = earlier.scene.cache;
    context.earlier_surfaces = earlier.surfaces;
    return read_in(std::move(context), root);
}

}  // namespace risray
