// Built from yaml-cpp's events, since its own tree hides repeated keys, ignores "<<" and accepts cycles.
#include "scene/reading/yaml/document.hpp"

#include <fmt/core.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/parser.h>

#include <map>
#include <sstream>
#include <utility>

#include "scene/description/limits.hpp"
#include "scene/reading/text/strings.hpp"

namespace risray {
namespace {

class TreeBuilder final : public YAML::EventHandler {
public:
    TreeBuilder(Location file, Messages& errors) : file_(std::move(file)), errors_(errors) {}

    Node::Pointer take_root() { return std::move(root_); }
    Location locate(const YAML::Mark& mark) const { return file_.at(mark.line + 1, mark.column + 1); }

    void OnDocumentStart(const YAML::Mark& /*mark*/) override {}
    void OnDocumentEnd() override {}

    void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
        open(Node::Kind::null, mark, anchor);
        close();
    }

    void OnScalar(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                  const std::string& value) override {
        open(Node::Kind::scalar, mark, anchor);
        open_.back().node.text = value;
        close();
    }

    void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
        const auto found = anchors_.find(anchor);
        if (found == anchors_.end()) throw InputError(locate(mark), "this alias refers to the value that holds it");
        count(found->second.values, mark);
        check_depth(found->second.depth, mark);
        attach(found->second);
    }

    void OnSequenceStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                         YAML::EmitterStyle::value /*style*/) override {
        open(Node::Kind::list, mark, anchor);
    }

    void OnMapStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                    YAML::EmitterStyle::value /*style*/) override {
        open(Node::Kind::mapping, mark, anchor);
    }

    void OnSequenceEnd() override { close(); }
    void OnMapEnd() override { close(); }

private:
    struct Open {
        Node node;
        YAML::anchor_t anchor;
        std::size_t values_before;
        std::size_t depth = 1;
    };
    struct Finished {
        Node::Pointer node;
        std::size_t values;
        std::size_t depth;
    };

    void count(std::size_t values, const YAML::Mark& mark) {
        values_ += values;
        if (values_ > limits::yaml_values) {
            throw InputError(locate(mark), fmt::format("with its aliases expanded, the file has more than the limit "
                                                       "of {} values",
                                                       limits::yaml_values));
        }
    }

    void check_depth(std::size_t added, const YAML::Mark& mark) const {
        if (open_.size() + added > limits::nesting) {
            throw InputError(locate(mark), fmt::format("nesting is limited to {} levels", limits::nesting));
        }
    }

    void open(Node::Kind kind, const YAML::Mark& mark, YAML::anchor_t anchor) {
        check_depth(1, mark);
        open_.push_back({{kind, locate(mark)}, anchor, values_});
        count(1, mark);
    }

    void close() {
        Open top = std::move(open_.back());
        open_.pop_back();
        if (top.node.kind == Node::Kind::mapping) pair_up(top.node);
        const Finished finished{std::make_shared<const Node>(std::move(top.node)), values_ - top.values_before,
                                top.depth};
        if (top.anchor != YAML::NullAnchor) anchors_.insert_or_assign(top.anchor, finished);
        attach(finished);
    }

    void attach(const Finished& finished) {
        if (open_.empty()) {
            root_ = finished.node;
            return;
        }
        open_.back().node.items.push_back(finished.node);
        open_.back().depth = std::max(open_.back().depth, finished.depth + 1);
    }

    // A mapping's keys and values arrive as one list. Its own keys win over merged ones, and earlier merges
    // over later ones.
    void pair_up(Node& mapping) {
        const std::vector<Node::Pointer> items = std::exchange(mapping.items, {});
        std::vector<Node::Pointer> merged;
        std::map<std::string, int> lines;
        for (std::size_t i = 0; i + 1 < items.size(); i += 2) {
            const Node& key = *items[i];
            const Node::Pointer& value = items[i + 1];
            if (key.kind != Node::Kind::scalar) {
                errors_.add(key.where, "a key must be plain text");
            } else if (const auto [first, fresh] = lines.emplace(lower(trim(key.text)), key.where.line); !fresh) {
                errors_.add(key.where, fmt::format("'{}' is already given on line {}; keep one of the two",
                                                   printable(key.text), first->second));
            } else if (key.text == "<<") {
                merged = value->kind == Node::Kind::list ? value->items : std::vector{value};
            } else {
                mapping.entries.push_back({std::string(trim(key.text)), key.where, value});
            }
        }
        for (const Node::Pointer& source : merged) {
            if (source->kind != Node::Kind::mapping) errors_.add(source->where, "'<<' merges only mappings");
            for (const Node::Entry& entry : source->entries) {
                if (lines.emplace(lower(entry.key), entry.where.line).second) mapping.entries.push_back(entry);
            }
        }
    }

    Location file_;
    Messages& errors_;
    std::vector<Open> open_;
    std::map<YAML::anchor_t, Finished> anchors_;
    std::size_t values_ = 0;
    Node::Pointer root_;
};

std::string explain(const YAML::Exception& error, std::string_view text) {
    constexpr std::string_view no_break_space = "\u00A0";
    std::string_view before;
    for (int line = 0; line < error.mark.line; ++line) before = take_line(text);
    // A key with a no-break space runs on, so the fault may show only in the next line.
    const bool has_no_break_space = before.find(no_break_space) != std::string_view::npos;
    const std::string_view line = take_line(text);
    const char* cause = has_no_break_space || line.find(no_break_space) != std::string_view::npos
                            ? "; there is a no-break space in or before this line, so retype its spaces"
                        : line.find('\t') != std::string_view::npos ? "; indent with spaces, not tabs"
                        : line.starts_with("```")                   ? "; remove the Markdown fence"
                                                                    : "";
    return fmt::format("this is not valid YAML: {}{}", printable(error.msg), cause);
}

}  // namespace

const Node::Entry* Node::find(std::string_view key) const {
    for (const Entry& entry : entries) {
        if (entry.key.size() == key.size() && lower(entry.key) == lower(key)) return &entry;
    }
    return nullptr;
}

Fingerprint digest_of(const Node& node) {
    Fingerprint digest = Fingerprint().add(node.text).add_each(node.kind);
    for (const Node::Pointer& item : node.items) digest.add_each(digest_of(*item));
    for (const Node::Entry& entry : node.entries) digest.add(entry.key).add_each(digest_of(*entry.value));
    return digest;
}

Node::Pointer parse_yaml(const std::string& text, const Location& file, Messages& errors) {
    constexpr int max_documents = 16;  // yaml-cpp can return empty documents without end
    std::istringstream stream(text);
    TreeBuilder builder(file, errors);
    Node::Pointer root;
    try {
        YAML::Parser parser(stream);
        for (int documents = 0; parser.HandleNextDocument(builder); ++documents) {
            const Node::Pointer next = builder.take_root();
            if (documents == max_documents) throw InputError(next->where, "this is not valid YAML");
            if (next->kind == Node::Kind::null) continue;
            if (root) throw InputError(next->where, "a second YAML document starts here; a file holds one scene");
            root = next;
        }
    } catch (const YAML::Exception& error) {
        throw InputError(builder.locate(error.mark), explain(error, text));
    }
    if (!root) throw InputError(file.at(1), "the file is empty; a scene needs at least a frequency");
    return root;
}

}  // namespace risray
