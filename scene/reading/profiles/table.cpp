#include "scene/reading/profiles/profile_types.hpp"
#include "scene/reading/tables/bistatic_table.hpp"

namespace risray {

ProfilePlan read_table_profile(Fields& fields, const Tile& /*tile*/, ReadContext& context) {
    const std::filesystem::path path = context.path(fields["file"]);
    const auto patterns = std::make_shared<const std::vector<BistaticPattern>>(
        parse_bistatic_csv(context.text_file(path, fields["file"].where()), Location::in(path.string())));
    return {std::nullopt, {}, [patterns](const Aperture& aperture, const Recipe&) {
                return table_tile(aperture, *patterns);
            }};
}

}  // namespace risray
