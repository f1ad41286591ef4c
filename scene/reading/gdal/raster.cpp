#include "scene/reading/gdal/raster.hpp"

#include "scene/reading/gdal/projection.hpp"

namespace risray::gdal {
namespace {

constexpr int float32 = 6;

const Function<int(Handle)> width_of{"GDALGetRasterXSize"};
const Function<int(Handle)> height_of{"GDALGetRasterYSize"};
const Function<int(Handle)> band_count{"GDALGetRasterCount"};
const Function<Handle(Handle, int)> band_of{"GDALGetRasterBand"};
const Function<Handle(Handle)> palette_of{"GDALGetRasterColorTable"};
const Function<int(Handle, double*)> get_transform{"GDALGetGeoTransform"};
const Function<Handle(Handle)> get_system{"GDALGetSpatialRef"};
const Function<const char*(Handle)> get_unit{"GDALGetRasterUnitType"};
const Function<double(Handle, int*)> get_no_data{"GDALGetRasterNoDataValue"};
const Function<double(Handle, int*)> get_scale{"GDALGetRasterScale"};
const Function<double(Handle, int*)> get_offset{"GDALGetRasterOffset"};
const Function<int(Handle, int, int, int, int, int, const void*, int, int, int, int, int)> move_pixels{"GDALRasterIO"};
const Function<Handle(const char*)> driver_named{"GDALGetDriverByName"};
const Function<Handle(Handle, const char*, int, int, int, int, Texts)> create{"GDALCreate"};
const Function<void(Handle)> close_created{"GDALClose"};
const Function<int(Handle, const double*)> set_transform{"GDALSetGeoTransform"};
const Function<int(Handle, const char*)> set_system{"GDALSetProjection"};
const Function<int(Handle, double)> set_no_data{"GDALSetRasterNoDataValue"};
const Function<void(Handle, const char*)> set_description{"GDALSetDescription"};
const Function<Handle(Handle, const char*, Handle, int, Texts)> create_layer{"GDALDatasetCreateLayer"};
const Function<int(Handle, Handle, Handle, int, Texts, void*, void*)> polygonize{"GDALPolygonize"};
const Function<Handle(const char*, Texts)> create_zip{"CPLCreateZip"};
const Function<int(Handle, const char*, Texts)> begin_zipped_file{"CPLCreateFileInZip"};
const Function<int(Handle, const void*, int)> write_zipped{"CPLWriteFileInZip"};
const Function<int(Handle)> end_zipped_file{"CPLCloseFileInZip"};
const Function<int(Handle)> close_zip{"CPLCloseZip"};

Owned created(const Job& job, const char* driver, const std::string& name, Vector3<int> size, Texts options = nullptr) {
    job.check(std::string("find its driver ") + driver, driver_named(driver) != nullptr);
    Owned dataset(create(driver_named(driver), job.path_of(name).c_str(), size.x, size.y, size.z,
                         size.z > 0 ? float32 : 0, options),
                  close_created.address());
    job.check("make " + name, dataset != nullptr);
    return dataset;
}

Owned dataset_of(const Job& job, const char* driver, const Image& image, Texts options = nullptr) {
    constexpr int writing = 1;
    const int rows = static_cast<int>(image.values.size() / image.columns);
    Owned dataset = created(job, driver, "image", {image.columns, rows, 1}, options);
    set_transform(dataset.get(), image.transform.data());
    set_no_data(band_of(dataset.get(), 1), NAN);
    move_pixels(band_of(dataset.get(), 1), writing, 0, 0, image.columns, rows, image.values.data(), image.columns, rows,
                float32, 0, 0);
    return dataset;
}

}  // namespace

Raster::Raster(Job& job, const std::string& name, const char* driver)
    : job_(job), dataset_(job.open(name, {driver}, true)), band_(bands() > 0 ? band_of(dataset_.get(), 1) : nullptr) {
    job.check("find a band in this", band_ != nullptr);
}

PixelWindow Raster::whole() const { return {0, 0, width_of(dataset_.get()), height_of(dataset_.get())}; }

int Raster::bands() const { return band_count(dataset_.get()); }

bool Raster::has_a_palette() const { return palette_of(band_) != nullptr; }

std::optional<GeoTransform> Raster::transform() const {
    GeoTransform found{};
    return get_transform(dataset_.get(), found.data()) == 0 ? std::optional(found) : std::nullopt;
}

std::string Raster::coordinate_system() const { return text_of_system(get_system(dataset_.get())); }

std::string Raster::unit() const { return get_unit(band_); }

std::vector<float> Raster::read(const PixelWindow& window) const {
    const auto [column, row, columns, rows] = window;
    std::vector<float> values(static_cast<std::size_t>(columns) * rows);
    job_.check("read the heights",
               move_pixels(band_, 0, column, row, columns, rows, values.data(), columns, rows, float32, 0, 0) == 0);
    int has_gaps = 0;
    const double gap = get_no_data(band_, &has_gaps);
    const double scale = get_scale(band_, nullptr);
    const double offset = get_offset(band_, nullptr);
    for (float& value : values) {
        const bool is_a_gap =
            !(std::abs(value) < 1e30) || (has_gaps != 0 && std::abs(value - gap) <= 1e-7 * std::abs(gap));
        value = is_a_gap ? NAN : static_cast<float>(scale * value + offset);
    }
    return values;
}

std::string geotiff_bytes(const Image& image, const std::string& system, const std::string& description) {
    const Job job({});
    {
        const Owned dataset = dataset_of(job, "GTiff", image, std::array<const char*, 2>{"COMPRESS=DEFLATE"}.data());
        set_system(dataset.get(), system.c_str());
        set_description(band_of(dataset.get(), 1), description.c_str());
    }
    return job.bytes_of("image");
}

std::vector<Polygon> outlines_in(const Image& image) {
    constexpr int polygons = 3;
    Job job({});
    {
        const Owned raster = dataset_of(job, "MEM", image);
        const Owned file = created(job, "GeoJSON", "outlines.geojson", {});
        Handle band = band_of(raster.get(), 1);
        polygonize(band, band, create_layer(file.get(), "outlines", nullptr, polygons, nullptr), -1, nullptr, nullptr,
                   nullptr);
    }
    job.set_option("OGR_GEOJSON_MAX_OBJ_SIZE", "0");
    std::vector<Polygon> outlines;
    for_each_feature(job, "outlines.geojson", {"GeoJSON"}, [&](const Feature& feature) {
        for (Polygon& area : feature.shapes().areas) outlines.push_back(std::move(area));
    });
    return outlines;
}

std::string zip_bytes(const std::vector<std::pair<std::string, std::string>>& files) {
    constexpr std::array<const char*, 2> same_every_time{"TIMESTAMP=315619200"};
    const Job job({});
    Handle zip = create_zip(job.path_of("archive").c_str(), nullptr);
    job.check("make a ZIP archive", zip != nullptr);
    for (const auto& [name, bytes] : files) {
        begin_zipped_file(zip, name.c_str(), same_every_time.data());
        write_zipped(zip, bytes.data(), static_cast<int>(bytes.size()));
        end_zipped_file(zip);
    }
    close_zip(zip);
    return job.bytes_of("archive");
}

}  // namespace risray::gdal
