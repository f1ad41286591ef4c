// risray._native: the scene's functions with plain results. The package around it gives them their types.
#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>

#include "scene/coverage/impulse_response.hpp"
#include "scene/patterns/far_fields.hpp"
#include "scene/python/interruptible.hpp"

namespace risray::python {
namespace {

namespace fs = std::filesystem;
using Directions = nb::ndarray<const double, nb::shape<-1, 3>, nb::c_contig, nb::device::cpu>;

Control quietly() { return {0, nb::none()}; }

Simulation read_file(const fs::path& file, const ExternalModels& models) {
    return interruptible(quietly(), [&](const Progress&) { return Simulation::read(file, models); });
}

Simulation parse_text(const std::string& yaml, const fs::path& file, const ExternalModels& models) {
    return interruptible(quietly(), [&](const Progress&) { return Simulation::parse(yaml, file, models); });
}

nb::list check(const Simulation& self) {
    return texts(interruptible(quietly(), [&](const Progress&) { return self.check(); }));
}

nb::list tiles(const Simulation& self) {
    nb::list all;
    for (const MountedTile& tile : self.tiles()) all.append(plain(tile));
    return all;
}

nb::object patterns(const Simulation& self, std::optional<double> incidence, std::optional<double> azimuth,
                    bool is_tm) {
    const PatternRequest request{incidence, azimuth, is_tm ? Polarization::tm : Polarization::te};
    return plain(interruptible(quietly(), [&](const Progress&) {
                     return to_json(compute_patterns(description_of(self), request));
                 }).values());
}

nb::object designs(const Simulation& self) {
    return plain(designs_json(designed_tiles(description_of(self))).values());
}

nb::object links(const Simulation& self, int response_points, const Control& control) {
    return plain(interruptible(control, [&](const Progress& progress) {
                     return to_json(self.links(response_points, progress));
                 }).values());
}

nb::tuple channel(const Simulation& self, const Control& control) {
    const LinkResults results =
        interruptible(control, [&](const Progress& progress) { return self.links(0, progress); });
    ImpulseResponse response = impulse_response(description_of(self), results);
    return nb::make_tuple(array_of<std::complex<float>>(std::move(response.gains), response.gains_shape),
                          array_of<float>(std::move(response.delays), response.delays_shape), texts(results.warnings));
}

nb::object coverage(const Simulation& self, const Control& control) {
    return plain(interruptible(control, [&](const Progress& progress) { return self.map(progress); }));
}

nb::tuple study(const Simulation& self, const std::optional<fs::path>& folder, const Control& control) {
    MappedStudy done =
        interruptible(control, [&](const Progress& progress) { return self.study(folder.value_or(""), progress); });
    nb::list maps;
    for (CoverageMap& map : done.maps) maps.append(plain(std::move(map)));
    return nb::make_tuple(plain(to_json(done.results, description_of(self)).values()), maps);
}

std::vector<Vec3> vectors_of(const Directions& rows) {
    std::vector<Vec3> vectors;
    for (std::size_t i = 0; i < rows.shape(0); ++i) vectors.push_back({rows(i, 0), rows(i, 1), rows(i, 2)});
    return vectors;
}

nb::tuple far_fields(const Simulation& self, std::size_t tile, const Directions& incident, const Directions& outgoing) {
    FarFields results = interruptible(quietly(), [&](const Progress& progress) {
        return compute_far_fields(description_of(self).tiles.at(tile), vectors_of(incident), vectors_of(outgoing),
                                  progress);
    });
    const std::array<std::size_t, 3> shape{results.dyads.size(), 3, 3};
    return nb::make_tuple(array_of<Complex>(std::move(results.dyads), shape), texts(results.warnings));
}

void add_input_error(nb::module_& module) {
    const nb::handle type = PyErr_NewExceptionWithDoc(
        "risray.InputError",
        "Input that cannot be used. Each line of the message is one fault, with its place and cause.", PyExc_ValueError,
        nullptr);
    module.attr("InputError") = type;
    nb::register_exception_translator(
        [](const std::exception_ptr& thrown, void* python_type) {
            try {
                std::rethrow_exception(thrown);
            } catch (const InputError& error) {
                PyErr_SetObject(static_cast<PyObject*>(python_type), text(error.what()).ptr());
            }
        },
        type.ptr());
}

void define(nb::module_& module) {
    module.attr("version") = RISRAY_VERSION;
    add_input_error(module);
    nb::class_<Control>(module, "Control")
        .def(nb::init<int, nb::object>(), nb::arg("threads"), nb::arg("progress").none());
    nb::class_<Simulation>(module, "Simulation")
        .def_static("read", read_file)
        .def_static("parse", parse_text)
        .def("frequency", &Simulation::frequency)
        .def("warnings", [](const Simulation& self) { return texts(self.warnings()); })
        .def("check", check)
        .def("tiles", tiles)
        .def("patterns", patterns, nb::arg("incidence").none(), nb::arg("azimuth").none(), nb::arg("is_tm"))
        .def("designs", designs)
        .def("links", links)
        .def("impulse_response", channel)
        .def("map", coverage)
        .def("study", study, nb::arg("folder").none(), nb::arg("control"))
        .def("far_fields", far_fields);
}

}  // namespace
}  // namespace risray::python

NB_MODULE(_native, module) { risray::python::define(module); }
