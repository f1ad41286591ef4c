#include "scene/reading/gdal/gdal.hpp"

#include <dlfcn.h>
#include <fmt/core.h>

#include <array>
#include <atomic>

#include "scene/reading/text/strings.hpp"

namespace risray {
namespace {

using Handle = void*;

// By its file's own number, which rises with each release; 28 is that of GDAL 3.2.
Handle load_gdal() {
    for (int version = 60; version >= 28; --version) {
        if (Handle library = dlopen(fmt::format("libgdal.so.{}", version).c_str(), RTLD_LAZY | RTLD_LOCAL))
            return library;
    }
    if (Handle library = dlopen("libgdal.so", RTLD_LAZY | RTLD_LOCAL)) return library;
    throw std::runtime_error("reading this file needs GDAL 3.2 or later; install it, as with 'apt install gdal-bin'");
}

template <class Signature>
Signature* gdal_function(const char* name) {
    static Handle const library = load_gdal();
    Handle found = dlsym(library, name);
    if (found == nullptr)
        throw std::runtime_error(fmt::format("the installed GDAL has no {}; version 3.2 or later is needed", name));
    return reinterpret_cast<Signature*>(found);
}

/// What we use of GDAL's C interface, which keeps its form from one release to the next.
struct Gdal {
    template <class Signature>
    struct Function {
        Signature* call;
        explicit Function(const char* name) : call(gdal_function<Signature>(name)) {}
        auto operator()(auto... arguments) const { return call(arguments...); }
    };
    using Reporter = void (*)(int severity, int number, const char* message);

    Function<void()> register_drivers{"GDALAllRegister"};
    Function<void(const char*, const char*)> set_option{"CPLSetThreadLocalConfigOption"};
    Function<void(Reporter, void*)> push_reporter{"CPLPushErrorHandlerEx"};
    Function<void()> pop_reporter{"CPLPopErrorHandler"};
    Function<void*()> reporter_data{"CPLGetErrorHandlerUserData"};
    Function<Handle(const char*, const char*, std::uint64_t, int)> file_in_memory{"VSIFileFromMemBuffer"};
    Function<int(Handle)> close_file{"VSIFCloseL"};
    Function<int(const char*)> remove_file{"VSIUnlink"};
    Function<Handle(const char*, unsigned, const char* const*, const char* const*, const char* const*)> open{
        "GDALOpenEx"};
    Function<void(Handle)> close{"GDALClose"};
    Function<Handle(Handle, Handle*, double*, void*, void*)> next_feature{"GDALDatasetGetNextFeature"};
    Function<void(Handle)> destroy_feature{"OGR_F_Destroy"};
    Function<int(Handle, const char*)> field_index{"OGR_F_GetFieldIndex"};
    Function<const char*(Handle, int)> field_text{"OGR_F_GetFieldAsString"};
    Function<Handle(Handle)> geometry{"OGR_F_GetGeometryRef"};
    Function<int(Handle)> dimension{"OGR_G_GetDimension"};
    Function<int(Handle)> part_count{"OGR_G_GetGeometryCount"};
    Function<Handle(Handle, int)> part{"OGR_G_GetGeometryRef"};
    Function<int(Handle)> point_count{"OGR_G_GetPointCount"};
    Function<void(Handle, int, double*, double*, double*)> point{"OGR_G_GetPoint"};

    Gdal() { register_drivers(); }
};

const Gdal& gdal() {
    static const Gdal functions;
    return functions;
}

/// An open file, with GDAL's options and messages our own for as long as it lives.
class GdalReading {
public:
    GdalReading(std::string_view bytes, const GdalSource& source) : source_(source) {
        constexpr unsigned vectors_only = 0x04;
        static std::atomic<unsigned> count;
        name_ = fmt::format("/vsimem/risray-{}/file.{}", ++count, source.extension);
        gdal().push_reporter(&report, this);
        for (const auto& [key, value] : source.options) gdal().set_option(key, value);
        gdal().close_file(gdal().file_in_memory(name_.c_str(), bytes.data(), bytes.size(), 0));
        const std::array<const char*, 2> drivers{source.driver, nullptr};
        dataset_ = gdal().open(name_.c_str(), vectors_only, drivers.data(), nullptr, nullptr);
        if (dataset_ == nullptr && failure.empty()) failure = "it is not in that format";
    }
    GdalReading(const GdalReading&) = delete;
    GdalReading& operator=(const GdalReading&) = delete;
    ~GdalReading() {
        if (dataset_ != nullptr) gdal().close(dataset_);
        gdal().remove_file(name_.c_str());
        for (const auto& option : source_.options) gdal().set_option(option.first, nullptr);
        gdal().pop_reporter();
    }

    std::unique_ptr<void, void (*)(Handle)> next() const {
        return {dataset_ != nullptr ? gdal().next_feature(dataset_, nullptr, nullptr, nullptr, nullptr) : nullptr,
                gdal().destroy_feature.call};
    }

    std::string failure;
    Messages doubts;

private:
    static void report(int severity, int /*number*/, const char* message) {
        constexpr int warning = 2;
        auto& self = *static_cast<GdalReading*>(gdal().reporter_data());
        std::string text = message;
        if (const std::size_t at = text.find(self.name_); at != std::string::npos)
            text.replace(at, self.name_.size(), "the file");
        if (severity == warning) self.doubts.add(printable(text, 200));
        if (severity > warning && self.failure.empty()) self.failure = printable(text, 200);
    }

    const GdalSource& source_;
    std::string name_;
    Handle dataset_ = nullptr;
};

void add_lines(Handle geometry, std::vector<std::vector<Vec3>>& lines) {
    if (geometry == nullptr || gdal().dimension(geometry) == 0) return;
    const int parts = gdal().part_count(geometry);
    for (int i = 0; i < parts; ++i) add_lines(gdal().part(geometry, i), lines);
    if (parts > 0 || gdal().dimension(geometry) != 1) return;
    std::vector<Vec3>& line = lines.emplace_back(gdal().point_count(geometry));
    for (int i = 0; i < std::ssize(line); ++i) gdal().point(geometry, i, &line[i].x, &line[i].y, &line[i].z);
}

}  // namespace

std::string GdalFeature::field(const char* name) const {
    const int index = gdal().field_index(handle_, name);
    return index < 0 ? "" : gdal().field_text(handle_, index);
}

std::vector<std::vector<Vec3>> GdalFeature::lines() const {
    std::vector<std::vector<Vec3>> found;
    add_lines(gdal().geometry(handle_), found);
    return found;
}

void read_features(std::string_view bytes, const GdalSource& source, const Location& file, Messages& warnings,
                   const std::function<void(const GdalFeature&)>& visit) {
    try {
        gdal();
    } catch (const std::runtime_error& error) {
        throw InputError(file, error.what());
    }
    GdalReading reading(bytes, source);
    while (const auto feature = reading.next()) visit(GdalFeature(feature.get()));
    if (!reading.failure.empty())
        throw InputError(file, fmt::format("GDAL cannot read this as {}: {}", source.driver, reading.failure));
    for (const std::string& doubt : reading.doubts.lines())
        warnings.add(file, fmt::format("a part of the file may be missing, so check the plan; GDAL says: {}", doubt));
}

}  // namespace risray
