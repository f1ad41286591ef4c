#include <dlfcn.h>
#include <fmt/core.h>

#include <algorithm>

#include "scene/description/limits.hpp"
#include "scene/reading/profiles/profile_types.hpp"
#include "scene/reading/text/strings.hpp"
#include "scene/reading/text/text_file.hpp"

namespace risray {
namespace {

// The library stays loaded, since its tiles may live until the program ends.
ExternalLibrary load_library(const Value& name, ReadContext& context) {
    const auto named = context.models.find(name.name());
    if (named == context.models.end()) {
        throw name.error(fmt::format(
            "no library was given for '{0}'; if you trust it, run with --model {0}=LIBRARY, or pass it in 'models'",
            name.name()));
    }
    // With an absolute path, the loader searches nowhere else.
    const std::string file = std::filesystem::absolute(named->second).string();
    context.note_file(read_bytes(file, limits::data_file_bytes, name.where()));
    void* handle = dlopen(file.c_str(), RTLD_NOW | RTLD_LOCAL);
    if (handle == nullptr) throw name.error(printable(dlerror(), 400));

    const auto find = [&]<class Function>(const char* symbol, Function& function) {
        function = reinterpret_cast<Function>(dlsym(handle, symbol));
        if (function == nullptr) throw name.error(fmt::format("{} has no function {}", file, symbol));
    };
    decltype(&risray_interface_version) version = nullptr;
    find("risray_interface_version", version);
    if (version() != RISRAY_INTERFACE_VERSION) {
        throw name.error(fmt::format("{} has version {} of the interface, and this risray knows version {}", file,
                                     version(), RISRAY_INTERFACE_VERSION));
    }
    ExternalLibrary library{name.name()};
    find("risray_tile_create", library.create);
    find("risray_tile_destroy", library.destroy);
    find("risray_tile_orders", library.orders);
    find("risray_tile_evaluate", library.evaluate);
    find("risray_tile_nearest_distance", library.nearest_distance);
    return library;
}

ExternalParameters read_parameters(const Value& mapping) {
    if (!mapping.is_mapping())
        throw mapping.error("expected names with numbers or lists of them, as in {efficiency: 0.8}");
    const Keys steering{"from", "to", "focus", "delay"};
    ExternalParameters parameters;
    for (const Node::Entry& entry : mapping.node().entries) {
        const Value given(*entry.value, entry.key);
        if (std::ranges::count(steering, entry.key) > 0)
            throw given.error("this comes from the profile's own steering; give that beside 'model'");
        std::vector<double>& values = parameters[entry.key];
        for (const Value& value : given.is_list() ? given.items() : std::vector{given})
            values.push_back(value.number(Dimension::none));
    }
    return parameters;
}

}  // namespace

ProfilePlan read_external_profile(Fields& fields, const Tile& tile, ReadContext& context) {
    ExternalModel model;
    fields.optional("kind", [&](const Value& v) { model.kind = v.name(); });
    fields.optional("parameters", [&](const Value& v) { model.parameters = read_parameters(v); });
    fields.required("model", [&](const Value& v) { model.library = load_library(v, context); });
    fields.finish();
    const bool steered = has_steering(fields) || fields.has("focus") || fields.has("track");
    const Recipe recipe = steered ? read_steering(fields, tile, context) : Recipe{};
    ProfilePlan plan{std::nullopt, recipe, {model}};
    if (steered) plan.period = context.scene.wavelength() / recipe.steering->order_step();
    return plan;
}

}  // namespace risray
