// risray._native: the scene's functions with plain results. The package around it gives them their types.
#include <nanobind/stl/complex.h>
#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include "plugin/floquet/fourier_series.hpp"
#include "plugin/floquet/reflection_matrix.hpp"
#include "scene/output/channel_files.hpp"
#include "scene/python/workspace.hpp"

namespace risray::python {
namespace {

namespace fs = std::filesystem;
using Folder = std::optional<fs::path>;

Simulation read_file(const fs::path& file, const ExternalModels& models) {
    return interruptible(quietly(), [&](const Progress&) { return Simulation::read(file, models); });
}

Simulation parse_text(const std::string& yaml, const fs::path& file, const ExternalModels& models) {
    return interruptible(quietly(), [&](const Progress&) { return Simulation::parse(yaml, file, models); });
}

nb::list check(const Simulation& self, const Folder& folder) {
    return texts(interruptible(quietly(), [&](const Progress&) { return self.check(folder.value_or("")); }));
}

nb::list tiles(const Simulation& self) {
    nb::list all;
    for (const MountedTile& tile : self.tiles()) all.append(plain(tile));
    return all;
}

Polarization polarization_of(bool is_tm) { return is_tm ? Polarization::tm : Polarization::te; }

nb::object patterns(const Simulation& self, std::optional<double> incidence, std::optional<double> azimuth, bool is_tm,
                    const Folder& folder, bool table, const std::vector<double>& table_incidences) {
    return document_of(interruptible(quietly(), [&](const Progress&) {
        return self.patterns({incidence, azimuth, polarization_of(is_tm)},
                             {folder.value_or(""), table, table_incidences});
    }));
}

nb::object sweep(const Simulation& self, int axis, std::optional<double> from, std::optional<double> to, int points,
                 bool is_tm, const Folder& folder, const Control& control) {
    const SweepRequest request{static_cast<SweepAxis>(axis), from, to, points, polarization_of(is_tm)};
    return document_of(interruptible(
        control, [&](const Progress& progress) { return self.sweep(request, folder.value_or(""), progress); }));
}

nb::object design(const Simulation& self, const Folder& folder) {
    return document_of(
        interruptible(quietly(), [&](const Progress& progress) { return self.design(folder.value_or(""), progress); }));
}

nb::object channel(const Simulation& self, int response_points, bool one_term, const Folder& folder,
                   const Control& control) {
    Channel found = interruptible(control, [&](const Progress& progress) {
        return self.channel({response_points, one_term}, folder.value_or(""), progress);
    });
    nb::object document = document_of(found);
    for_each_array(found, [&]<class Number>(const char* name, Tensor<Number>& tensor) {
        document[name] = array_of<Number>(std::move(tensor.values), tensor.shape);
    });
    return document;
}

nb::object routes(const Simulation& self, const Folder& folder, const Control& control) {
    return document_of(
        interruptible(control, [&](const Progress& progress) { return self.routes(folder.value_or(""), progress); }));
}

// It keeps the GIL, since it calls the user's function.
nb::dict gamma_matrix(nb::handle given, double period, double frequency, double incidence, int truncation) {
    ImpedanceBoundary boundary{
        [&](double y) { return nb::cast<Complex>(nb::module_::import_("builtins").attr("complex")(given(y))); }, period,
        speed_of_light / frequency};
    if (nb::isinstance<nb::list>(given))
        boundary.impedance = [series = FourierSeries(nb::cast<std::vector<Complex>>(given)), period](double y) {
            return series(y / period);
        };
    ReflectionMatrix matrix;
    try {
        matrix = exact_reflection_matrix(boundary, incidence, truncation);
    } catch (const IllConditioned& error) {
        throw InputError(error.what());
    } catch (const std::invalid_argument& error) {
        throw InputError(error.what());
    }
    const std::size_t count = matrix.power_fractions.size();
    nb::dict entries;
    entries["gamma"] = array_of<Complex>(std::move(matrix.entries), std::array{count, count}).attr("T");
    entries["power_fractions"] = array_of<double>(std::move(matrix.power_fractions), std::array{count});
    entries["condition"] = matrix.condition_number;
    entries["convergence"] = matrix.convergence_estimate;
    entries["exact_terms"] = matrix.has_exact_terms;
    return entries;
}

nb::object links(const Simulation& self, int response_points, const Folder& folder, bool with_impulse_response,
                 const Control& control) {
    return document_of(interruptible(control, [&](const Progress& progress) {
        return self.links(response_points, progress, {folder.value_or(""), with_impulse_response});
    }));
}

nb::tuple impulse_response(const Simulation& self, const Control& control) {
    const LinkResults results =
        interruptible(control, [&](const Progress& progress) { return self.links(0, progress); });
    ImpulseResponse response = self.impulse_response(results);
    return nb::make_tuple(array_of<std::complex<float>>(std::move(response.gains), response.gains_shape),
                          array_of<float>(std::move(response.delays), response.delays_shape), texts(results.warnings));
}

nb::object coverage(const Simulation& self, const Folder& folder, bool csv, const std::vector<std::string>& plots,
                    const Control& control) {
    return plain(interruptible(
        control, [&](const Progress& progress) { return self.map(progress, {folder.value_or(""), csv, plots}); }));
}

nb::tuple study(const Simulation& self, const Folder& folder, const Control& control) {
    MappedStudy done =
        interruptible(control, [&](const Progress& progress) { return self.study(folder.value_or(""), progress); });
    nb::list maps;
    for (CoverageMap& map : done.maps) maps.append(plain(std::move(map)));
    return nb::make_tuple(document_of(done.results), maps);
}

nb::object place(const Simulation& self, const Folder& folder, bool exhaustive, const Control& control) {
    const PlacementResults results = interruptible(
        control, [&](const Progress& progress) { return self.place(folder.value_or(""), progress, exhaustive); });
    nb::object document = document_of(results);
    document["scene_text"] = text(results.scene_text);
    return document;
}

nb::object calibrate(const Simulation& self, const fs::path& measurements, bool tilts,
                     const std::vector<std::string>& only, int places, const Folder& folder, const Control& control) {
    const CalibrationResults results = interruptible(control, [&](const Progress& progress) {
        return self.calibrate({measurements, tilts, only, places}, folder.value_or(""), progress);
    });
    nb::object document = document_of(results);
    document["scene_text"] = text(results.scene_text);
    for (const auto& [name, level] : {std::pair{"measured_dbm", &SurveyPoint::measured_dbm},
                                      {"before_dbm", &SurveyPoint::before_dbm},
                                      {"calibrated_dbm", &SurveyPoint::calibrated_dbm},
                                      {"cross_validated_dbm", &SurveyPoint::cross_validated_dbm}}) {
        std::vector<double> levels;
        for (const SurveyPoint& point : results.points) levels.push_back(point.*level);
        document[name] = array_of<double>(std::move(levels), std::array{results.points.size()});
    }
    return document;
}

nb::tuple far_fields(const Simulation& self, std::size_t tile, const Vectors& incident, const Vectors& outgoing) {
    FarFields results = interruptible(quietly(), [&](const Progress& progress) {
        return self.far_fields(tile, vectors_of(incident), vectors_of(outgoing), progress);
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
    module.def("reflection_matrix", gamma_matrix);
    nb::class_<Control>(module, "Control")
        .def(nb::init<int, nb::object>(), nb::arg("threads"), nb::arg("progress").none());
    const auto or_none = nb::arg().none();
    const nb::arg given;
    nb::class_<Simulation>(module, "Simulation")
        .def_static("read", read_file)
        .def_static("parse", parse_text)
        .def("frequency", &Simulation::frequency)
        .def("warnings", [](const Simulation& self) { return texts(self.warnings()); })
        .def("check", check, or_none)
        .def("tiles", tiles)
        .def("patterns", patterns, or_none, or_none, given, or_none, given, given)
        .def("sweep", sweep, given, or_none, or_none, given, given, or_none, given)
        .def("design", design, or_none)
        .def("links", links, given, or_none, given, given)
        .def("impulse_response", impulse_response)
        .def("channel", channel, given, given, or_none, given)
        .def("routes", routes, or_none, given)
        .def("map", coverage, or_none, given, given, given)
        .def("study", study, or_none, given)
        .def("place", place, or_none, given, given)
        .def("calibrate", calibrate, given, given, given, given, or_none, given)
        .def("far_fields", far_fields);
    define_workspace(module);
}

}  // namespace
}  // namespace risray::python

NB_MODULE(_native, module) { risray::python::define(module); }
