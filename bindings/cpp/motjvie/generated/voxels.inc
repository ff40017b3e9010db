// Generated from the C headers by bindings/generator; `make headers` rewrites it.

explicit Voxels(detail::Empty) {}

/// Reads a .npy array, a MAT-file, a NIfTI volume, or a shape file of ADDA or DDSCAT. `variable` is empty, or names the
/// body's array in a MAT-file. The values are labels once a material has been set, and otherwise permittivities.
static Voxels load(const std::filesystem::path &path, const std::string &variable = "") {
    Voxels out{detail::Empty{}};
    out.create(motjvie_voxels_load, detail::Path(path).c_str(), detail::text("variable", variable));
    return out;
}

/// The sides of a voxel along the axes of the array. They are needed unless the file states them.
void set_voxel_size(const Vector &sides) {
    call(motjvie_voxels_set_voxel_size, sides.data());
}

/// Where the centre of the box around the filled voxels goes. By default the voxels lie where the file puts them, or
/// else around the origin.
void set_centre(const Vector &centre) {
    call(motjvie_voxels_set_centre, centre.data());
}

/// Gives the voxels of a label one of the scenario's materials, or 0 to leave them empty. The material is checked when
/// the voxels are added.
void set_material(std::int32_t label, Material material) {
    call(motjvie_voxels_set_material, label, detail::number(material));
}

/// The array's `shape`, and its `labels`, which are the whole numbers other than 0 among its values.
Dataset describe() const {
    return make<Dataset>(motjvie_voxels_describe);
}
