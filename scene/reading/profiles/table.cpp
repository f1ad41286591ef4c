#include "scene/reading/profiles/profile_types.hpp"
#include "scene/reading/tables/bistatic_table.hpp"

namespace risray {

ProfilePlan read_table_profile(Fields& fields, const Tile& /*tile*/, ReadContext& context) {
    const std::filesystem::path path = context.path(fields["file"]);
    const std::string text = context.text_file(path, fields["file"].where());
    return {std::nullopt, {}, {TableProfile{parse_bistatic_csv(text, Location::in(path.string()))}}};
}

}  // namespace risray
