#include "scene/reading/scene_file.hpp"

#include "scene/description/limits.hpp"
#include "scene/reading/read_document.hpp"
#include "scene/reading/scene_edits.hpp"
#include "scene/reading/sections.hpp"
#include "scene/reading/tables/survey_table.hpp"
#include "scene/reading/text/formats.hpp"
#include "scene/reading/text/strings.hpp"
#include "scene/reading/text/text_file.hpp"
#include "scene/reading/tiles.hpp"
#include "scene/reading/tuning.hpp"

namespace risray {

namespace fs = std::filesystem;

struct SceneFile::Contents : ReadContext {
    std::string text;  // empty for a changed scene
};

SceneFile SceneFile::read(const fs::path& path, const ExternalModels& models) {
    return parse(read_bytes(path, limits::scene_file_bytes, {}), path, models);
}

SceneFile SceneFile::parse(std::string bytes, const fs::path& path, const ExternalModels& models) {
    const Location file = Location::in(path.string());
    Messages warnings;
    Messages errors;
    refuse_foreign_format(bytes, file);
    std::string text = decode_text(std::move(bytes), file, warnings);
    Contents contents{read_document(parse_yaml(text, file, errors), path, models, errors)};
    contents.text = std::move(text);
    contents.scene.warnings.add(warnings);
    return SceneFile(std::make_shared<const Contents>(std::move(contents)));
}

const Scene& SceneFile::scene() const { return contents_->scene; }

SceneFile::StudyVariant SceneFile::variant(std::size_t index) const {
    const auto& [root, profile] = contents_->variants.at(index);
    const auto own = root ? changed_to(root).contents_ : contents_;
    const Scene& changed = own->scene;
    StudyVariant variant{{own, &changed}, changed.tiles, changed.tiles_digest, changed.warnings};
    if (!profile) return variant;
    if (removes_the_tiles(*profile)) return {variant.scene, {}, "none", variant.warnings};

    const Value other(*profile, "profile");
    if (changed.tiles.empty()) throw other.error("there is no tile to give this profile; add one under 'ris'");
    ReadContext context = ReadContext::resuming(*own);
    attempt(context.errors, [&] {
        for (std::size_t i = 0; i < changed.tiles.size(); ++i) {
            const Value given(*own->root->find("ris")->value->items[i]->find("profile")->value, "profile");
            context.scene.tiles.push_back(with_profile(changed.tiles[i], given, other, context));
        }
        pair_up_tiles(context);
    });
    context.throw_any_errors();
    variant.tiles = std::move(context.scene.tiles);
    variant.tiles_digest = context.files.add(changed.tiles_digest).add(yaml_text(*profile)).text();
    variant.warnings.add(context.scene.warnings);
    return variant;
}

SceneFile SceneFile::changed_to(const Node::Pointer& root) const {
    return SceneFile(std::make_shared<const Contents>(Contents{read_changed_document(root, *contents_)}));
}

SceneFile SceneFile::with_placed(std::span<const PlacedDevice> devices) const {
    return changed_to(risray::with_placed(contents_->root, *scene().placement, devices));
}

SceneFile SceneFile::tuned(const Tuning& tuning) const {
    return changed_to(with_tuning(contents_->root, scene(), tuning));
}

SceneFile SceneFile::edited(const Edit& edit) const { return changed_to(edit(with_names(contents_->root))); }

std::string SceneFile::text() const { return contents_->text.empty() ? yaml_text(*contents_->root) : contents_->text; }

Survey SceneFile::survey(const fs::path& path, Messages& warnings) const {
    ReadContext context = ReadContext::resuming(*contents_);
    Survey found = parse_survey_csv(context.text_file(path, {}), Location::in(path.string()), scene(), context);
    warnings.add(context.scene.warnings);
    return found;
}

std::string SceneFile::text_for(const fs::path& folder) const {
    return yaml_text(*contents_->root, [&](const Node& scalar) {
        const auto file = contents_->named_files.find(&scalar);
        if (file == contents_->named_files.end()) return scalar.text;
        return fs::proximate(fs::absolute(file->second), fs::absolute(folder.empty() ? "." : folder)).string();
    });
}

}  // namespace risray
