#include "scene/reading/tuning.hpp"

#include <fmt/core.h>

#include "scene/description/bearings.hpp"
#include "scene/reading/scene_edits.hpp"

namespace risray {
namespace {

Node::Pointer quantity_node(double value, const char* unit, const Location& where, int digits = 4) {
    return scalar_node(fmt::format("{:.{}g}{}", value + 0.0, digits, unit), where);
}

Node::Pointer with_tilt(const Node::Pointer& antenna, const Vec3& boresight, double tilt_deg) {
    const Location& where = antenna->where;
    Node::Pointer turned = as_mapping(antenna);
    if (turned->find("look_at") != nullptr) {
        const double azimuth = azimuth_deg(boresight);
        turned = with_entry(*with_entry(*turned, "look_at", {}), "azimuth", quantity_node(azimuth, "", where, 7));
    }
    const double downtilt = tilt_deg - elevation_deg(boresight);
    return with_entry(*turned, "downtilt", quantity_node(std::clamp(downtilt, -90.0, 90.0), "", where));
}

Node::Pointer tuned_transmitters(Node list, const Scene& scene, const Tuning& tuning) {
    for (std::size_t i = 0; i < tuning.offsets_db.size(); ++i) {
        Node::Pointer& entry = list.items[i];
        const Device& device = scene.transmitters[i];
        if (tuning.offsets_db[i] != 0)
            entry = with_entry(
                *entry, "power",
                scalar_node(fmt::format("{:.2f} dBm", device.power_dbm + tuning.offsets_db[i]), entry->where));
        if (tuning.tilts_deg[i] != 0)
            entry = with_entry(*entry, "antenna",
                               with_tilt(entry->find("antenna")->value, device.antenna.frame.x, tuning.tilts_deg[i]));
    }
    return std::make_shared<Node>(std::move(list));
}

Node::Pointer with_adjustments(const Node& root, const Tuning& tuning) {
    const Node empty{Node::Kind::mapping, root.where};
    const Node::Entry* own = root.find("adjustments");
    Node::Pointer all = own != nullptr ? own->value : std::make_shared<Node>(empty);
    for (const auto& [name, adjustment] : tuning.adjustments) {
        Node::Pointer entry =
            with_entry(empty, "loss", adjustment.loss != 1 ? quantity_node(adjustment.loss, "", root.where) : nullptr);
        if (adjustment.scattering)
            entry = with_entry(*entry, "scattering", quantity_node(*adjustment.scattering, "", root.where));
        if (adjustment.thickness)
            entry = with_entry(*entry, "thickness", quantity_node(*adjustment.thickness, " m", root.where));
        all = with_entry(*all, name, entry);
    }
    return with_entry(root, "adjustments", all);
}

Node::Pointer with_guessed_height(Node geometry, double height) {
    for (Node::Pointer& entry : geometry.items) {
        if (entry->find("footprints") != nullptr)
            entry = with_entry(*entry, "height", quantity_node(height, " m", entry->where));
    }
    return std::make_shared<Node>(std::move(geometry));
}

}  // namespace

Node::Pointer with_tuning(Node::Pointer root, const Scene& scene, const Tuning& tuning) {
    const Location where = root->where;
    root = with_entry(*root, "transmitters", tuned_transmitters(*root->find("transmitters")->value, scene, tuning));
    if (!tuning.adjustments.empty()) root = with_adjustments(*root, tuning);
    if (tuning.foliage_attenuation)
        root = with_path(*root, "propagation.foliage.attenuation",
                         quantity_node(*tuning.foliage_attenuation, " dB/m", where), where);
    if (tuning.clutter)
        root = with_path(*root, "propagation.clutter", quantity_node(*tuning.clutter, " dB/m", where), where);
    if (tuning.guessed_height)
        root =
            with_entry(*root, "geometry", with_guessed_height(*root->find("geometry")->value, *tuning.guessed_height));
    return root;
}

}  // namespace risray
