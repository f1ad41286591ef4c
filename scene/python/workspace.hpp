#pragma once

#include <nanobind/stl/array.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include "scene/python/interruptible.hpp"

namespace risray::python {

inline void define_workspace(nb::module_& module) {
    using Point = std::array<double, 3>;
    const auto vector_of = [](const Point& point) { return Vec3{point[0], point[1], point[2]}; };
    const auto map = [](const Workspace& self, const nb::object& show, const Control& control) {
        Mailbox<CoverageMap> rough;
        std::function<void(CoverageMap)> post;
        if (!show.is_none()) post = [&](CoverageMap picture) { rough.post(std::move(picture)); };
        return plain(interruptible(
            control, [&](const Progress& progress) { return self.map(post, progress); },
            [&] {
                if (std::optional<CoverageMap> picture = rough.take()) show(plain(std::move(*picture)));
            }));
    };
    const nb::call_guard<nb::gil_scoped_release> unlocked;
    const nb::exception<Cancelled> cancelled(module, "Cancelled", PyExc_RuntimeError);
    nb::class_<Workspace>(module, "Workspace")
        .def(nb::init<const Simulation&>())
        .def("simulation", &Workspace::simulation)
        .def("text", [](const Workspace& self) { return text(self.text()); })
        .def(
            "move", [=](Workspace& self, const std::string& name, const Point& to) { self.move(name, vector_of(to)); },
            unlocked)
        .def(
            "turn", [=](Workspace& self, const std::string& name, const Point& to) { self.turn(name, vector_of(to)); },
            unlocked)
        .def("set_power", &Workspace::set_power, unlocked)
        .def("set_profile", &Workspace::set_profile, unlocked)
        .def("set_states", &Workspace::set_states, unlocked)
        .def(
            "add",
            [=](Workspace& self, int kind, const std::string& name, const Point& position, const std::string& yaml) {
                self.add(static_cast<Workspace::Kind>(kind), name, vector_of(position), yaml);
            },
            unlocked)
        .def("remove", &Workspace::remove, unlocked)
        .def("map", map, nb::arg().none(), nb::arg())
        .def("links",
             [](const Workspace& self, const Control& control) {
                 return document_of(
                     interruptible(control, [&](const Progress& progress) { return self.links(progress); }));
             })
        .def("links_at",
             [](const Workspace& self, const Vectors& points, const Control& control) {
                 return document_of(interruptible(
                     control, [&](const Progress& progress) { return self.links_at(vectors_of(points), progress); }));
             })
        .def("cancel", &Workspace::cancel);
}

}  // namespace risray::python
