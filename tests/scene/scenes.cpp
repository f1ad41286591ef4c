#include "tests/scene/scenes.hpp"

#include <cstdlib>
#include <fstream>

#include "scene/description/transform.hpp"

namespace risray::testing {

std::string yaml(const Vec3& point) { return fmt::format("[{}, {}, {}]", point.x, point.y, point.z); }

std::string pair_of(const Vec3& transmitter, const Vec3& receiver, const std::string& polarization) {
    return fmt::format(
        "transmitters: [{{name: tx, position: {0}, power: 0, antenna: {{polarization: {2}}}}}]\n"
        "receivers: [{{name: rx, position: {1}, antenna: {{polarization: {2}}}}}]\n",
        yaml(transmitter), yaml(receiver), polarization);
}

std::string rays(int reflections, int transmissions) {
    return fmt::format("propagation: {{reflections: {}, transmissions: {}, diffraction: false}}\n", reflections,
                       transmissions);
}

Link link_of(const Scene& scene) { return compute_links(scene).links.at(0); }

Link link_of(const std::string& text) { return link_of(parse_scene(text)); }

std::string refusal_of(const std::string& text, const std::filesystem::path& path) {
    try {
        parse_scene(text, path);
        return "";
    } catch (const InputError& error) {
        return error.what();
    }
}

void check_mentions(const std::string& text, std::initializer_list<const char*> phrases) {
    for (const char* phrase : phrases) {
        BOOST_CHECK_MESSAGE(text.find(phrase) != std::string::npos, "'" << phrase << "' is not in: " << text);
    }
}

std::string joined(const Messages& messages) {
    std::string all;
    for (const std::string& line : messages.lines()) all += line + "\n";
    return all;
}

double friis_db(double distance, double frequency) {
    return db(square(speed_of_light / frequency / (4 * pi * distance)));
}

Scene moved(Scene scene, const Vec3& axis, double angle, const Vec3& shift) {
    const Transform motion = Transform::rotation(axis, angle).then(Transform::translation(shift));
    const auto turn = [&](Frame& frame) {
        frame = {motion.linear(frame.x), motion.linear(frame.y), motion.linear(frame.z)};
    };
    for (Object& object : scene.objects) motion.apply(object.triangles);
    for (auto* devices : {&scene.transmitters, &scene.receivers}) {
        for (Device& device : *devices) {
            device.position = motion(device.position);
            turn(device.antenna.frame);
        }
    }
    for (Tile& tile : scene.tiles) {
        tile.position = motion(tile.position);
        turn(tile.frame);
    }
    return scene;
}

Scratch::Scratch() {
    std::string name = (std::filesystem::temp_directory_path() / "risray-test-XXXXXX").string();
    BOOST_REQUIRE(::mkdtemp(name.data()) != nullptr);
    folder_ = name;
}

Scratch::~Scratch() {
    std::error_code ignored;
    std::filesystem::remove_all(folder_, ignored);
}

void Scratch::write(const std::string& name, const std::string& bytes) const {
    std::filesystem::create_directories((folder_ / name).parent_path());
    std::ofstream(folder_ / name, std::ios::binary) << bytes;
}

}  // namespace risray::testing
