#include "scene/reading/text/formats.hpp"

#include <fmt/core.h>

#include <array>

namespace risray {
namespace {

using namespace std::string_view_literals;

struct ForeignFormat {
    std::string_view mark;
    std::size_t within;  // the mark starts no later than this
    const char* name;
    const char* advice;
};

constexpr const char* as_a_mesh = "export it as OBJ, glTF or COLLADA";
constexpr const char* as_a_table = "save the table as CSV";
constexpr const char* as_a_pattern = "export the pattern as MSI, or as a CSV of theta, phi and gain";
constexpr const char* as_a_plan =
    "trace its walls in a CAD program and save them as DXF, or type them as 'wall' entries";
constexpr const char* as_footprints = "convert it with ogr2ogr -f GPKG";

constexpr auto foreign_formats = std::to_array<ForeignFormat>({
    {"version https://git-lfs", 0, "a Git LFS pointer, and not the file itself", "run 'git lfs pull'"},
    {"PK\x03\x04", 0, "a ZIP archive, as XLSX, KMZ, ZAE, IFCZIP and PAFX files are",
     "unpack it, or export its content as CSV or as a mesh"},
    {"\x1F\x8B\x08", 0, "compressed with gzip", "unpack it"},
    {"\xD0\xCF\x11\xE0", 0, "a Revit model or an old Excel workbook", "export it as IFC 2x3, DXF or CSV"},
    {"AC10", 0, "a DWG drawing", "save it as DXF, for example with LibreDWG's dwg2dxf"},
    {"AutoCAD Binary DXF", 0, "a binary DXF drawing", "save it as ASCII DXF"},
    {"%PDF-", 0, "a PDF document", as_a_plan},
    {"\x89PNG", 0, "a PNG picture", as_a_plan},
    {"\xFF\xD8\xFF", 0, "a JPEG picture", as_a_plan},
    {"Kaydara FBX", 0, "an FBX model", as_a_mesh},
    {"; FBX ", 0, "an FBX model", as_a_mesh},
    {"BLENDER", 0, "a Blender file", as_a_mesh},
    {"S\0k\0e\0t\0c\0h\0U\0p\0"sv, 8, "a SketchUp model", as_a_mesh},
    {"3D Geometry File Format", 0, "a Rhino model", as_a_mesh},
    {"PXR-USDC", 0, "a USD scene", as_a_mesh},
    {"#usda ", 0, "a USD scene", as_a_mesh},
    {"#VRML ", 0, "a VRML model", as_a_mesh},
    {"<CityModel", 500, "a CityGML model", "convert it to OBJ, for example with citygml-tools and cjio"},
    {":CityModel", 500, "a CityGML model", "convert it to OBJ, for example with citygml-tools and cjio"},
    {"LASF", 0, "a point cloud", "make a mesh or footprints of it first"},
    {"\x89HDF", 0, "an HDF5 file", as_a_table},
    {"MATLAB 5.0 MAT", 0, "a MATLAB file", as_a_table},
    {"MATLAB 7.3 MAT", 0, "a MATLAB file", as_a_table},
    {"\x93NUMPY", 0, "a NumPy array", as_a_table},
    {"PAR1", 0, "a Parquet file", "download it as GeoJSON, or convert it with ogr2ogr -f GPKG"},
    {"fgb\x03", 0, "a FlatGeobuf file", as_footprints},
    {"<VRTDataset", 200, "a GDAL virtual raster, which names other files",
     "make one GeoTIFF of it with gdal_translate"},
    {"BZh91AY", 0, "compressed with bzip2", "unpack it"},
    {"<kml", 200, "a KML file", as_footprints},
    {"NUMERICAL ELECTROMAGNETICS CODE", 2000, "the output of NEC", as_a_pattern},
    {"Field data in cuts", 200, "a GRASP cut file", as_a_pattern},
    {"<AntennaPatterns", 200, "a Planet XML pattern", as_a_pattern},
});

constexpr const char* as_an_entry = "name it in an entry of 'geometry', as 'footprints'";

// These have their own readers, which come first where they belong.
constexpr auto misplaced_formats = std::to_array<ForeignFormat>({
    {"<osm ", 200, "an OpenStreetMap export", as_an_entry},
    {"OSMHeader", 10, "an OpenStreetMap export", as_an_entry},
    {"\0\0\x27\x0A\0\0\0\0"sv, 0, "a Shapefile", as_an_entry},
    {"SQLite format 3", 0, "a GeoPackage or another SQLite database", as_an_entry},
    {"II*\0"sv, 0, "a TIFF picture", "if it holds heights, name it in an entry of 'geometry', as 'terrain'"},
});

}  // namespace

void refuse_foreign_format(std::string_view bytes, const Location& file) {
    const auto refuse_any = [&](const auto& formats, const char* fault) {
        for (const auto& [mark, within, name, advice] : formats) {
            if (bytes.substr(0, within + mark.size()).find(mark) != std::string_view::npos)
                throw InputError(file, fmt::format("this is {}, which {}; {}", name, fault, advice));
        }
    };
    refuse_any(foreign_formats, "risray does not read");
    refuse_any(misplaced_formats, "does not belong here");
}

}  // namespace risray
