#include "scene/links/links.hpp"

#include <fmt/core.h>

#include "scene/checks/inspection.hpp"
#include "scene/checks/validity.hpp"
#include "scene/links/link_tracer.hpp"

namespace risray {
namespace {

void check_distances(const Scene& scene, Messages& warnings) {
    for (const Device& transmitter : scene.transmitters) {
        for (const Device& receiver : scene.receivers) {
            if (length(receiver.position - transmitter.position) < tolerance::contact) {
                throw InputError(receiver.where, fmt::format("'{}' is at the position of '{}'; move one of them",
                                                             receiver.name, transmitter.name));
            }
            if (!too_near(transmitter, receiver.position, scene.wavelength())) continue;
            warnings.add(receiver.where, fmt::format("'{}' is within a wavelength of '{}', where the model does not "
                                                     "hold, so their link may be far off; move them apart",
                                                     receiver.name, transmitter.name));
        }
    }
}

}  // namespace

LinkResults compute_links(const Scene& scene, const Progress& progress, int response_points, bool lists_paths) {
    require_devices(scene, scene.transmitters, "transmitters");
    require_devices(scene, scene.receivers, "receivers");
    require_a_band(scene, std::max(0, response_points));
    const Site site(scene, Site::links);
    const Variant as_given{"", scene.tiles};
    const std::optional<Scene> served =
        scene.repeaters.empty() ? std::nullopt : std::optional(with_service_antennas(scene));
    const Scene& traced = served ? *served : scene;
    LinkResults results{{}, likely_slips(scene, site)};
    check_distances(traced, results.warnings);
    const std::vector<Relay> relays = feed_repeaters(scene, site, as_given, progress, results.warnings);
    LinkTracer tracer(traced, site, as_given, relays, progress);
    tracer.trace(results, lists_paths);
    tracer.add_responses(response_points, results);
    return results;
}

std::vector<Relay> feed_repeaters(const Scene& scene, const Site& site, const Variant& variant,
                                  const Progress& progress, Messages& warnings) {
    if (scene.repeaters.empty()) return {};
    Scene donors = scene;
    donors.receivers.clear();
    for (const Repeater& repeater : scene.repeaters) donors.receivers.push_back(repeater.donor);
    check_distances(donors, warnings);
    LinkTracer tracer(donors, site, variant, {}, progress);
    LinkResults heard;
    tracer.trace(heard);
    warnings.add(heard.warnings);

    std::vector<Relay> relays(scene.repeaters.size());
    for (Index i = 0; i < relays.size(); ++i) {
        for (Index from = 0; const Device& transmitter : scene.transmitters) {
            relays[i].inputs.push_back(tracer.sum_of(from, i).without_phases());
            relays[i].profiles.push_back(profile_of(heard.links[from++ * relays.size() + i], transmitter.power_dbm));
        }
        settle(scene, scene.repeaters[i], relays[i]);
        if (std::ranges::any_of(relays[i].inputs, [](const Remainder& input) { return input.power > 0; })) continue;
        warnings.add(donors.receivers[i].where, fmt::format("repeater '{}' hears no transmitter, so it sends only "
                                                            "noise; give it a 'donor_position' in sight of one",
                                                            donors.receivers[i].name));
    }
    return relays;
}

}  // namespace risray
