// The syntax of Mitsuba's scene files. Each function throws InputError.
#pragma once

#include <map>
#include <pugixml.hpp>

#include "scene/description/transform.hpp"

namespace risray {

class MitsubaXml {
public:
    MitsubaXml(const std::string& text, Location file);

    pugi::xml_node scene() const { return document_.child("scene"); }
    /// At any depth, and through aliases. Empty if there is none.
    pugi::xml_node with_id(const std::string& id) const;

    Location where(const pugi::xml_node& node) const;
    InputError error(const pugi::xml_node& node, const std::string& message) const { return {where(node), message}; }

    /// With the defaults filled in.
    std::string attribute(const pugi::xml_node& node, const char* name) const;
    /// The name of a property in snake case. Files from before version 2 spell it in camel case.
    std::string name_of(const pugi::xml_node& property) const;
    pugi::xml_node property(const pugi::xml_node& node, std::string_view name) const;
    double number(const pugi::xml_node& node, const char* name, double fallback) const;
    Transform to_world(const pugi::xml_node& shape) const;

private:
    std::vector<double> numbers(const pugi::xml_node& node, const char* name,
                                std::initializer_list<std::size_t> counts) const;
    Vec3 vector(const pugi::xml_node& node, double fallback, const char* name = "value") const;
    Transform look_at(const pugi::xml_node& node) const;
    Transform transform_step(const pugi::xml_node& node) const;

    Location file_;
    pugi::xml_document document_;
    std::vector<std::size_t> line_starts_;
    std::map<std::string, std::string, std::greater<>> defaults_;  // a longer name comes before its beginning
    std::map<std::string, pugi::xml_node> ids_;
};

}  // namespace risray
