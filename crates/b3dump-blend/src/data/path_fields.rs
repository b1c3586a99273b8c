//! The table of fields that hold the path of a file or a folder.

/// The fields of a struct that hold a path. Both are named as on disk.
pub(crate) fn of(struct_name: &str) -> &'static [&'static str] {
    match struct_name {
        "Image" | "MovieClip" | "Text" | "VFont" | "bSample" | "bSound" | "StripElem" => &["name"],
        "Library" => &["name", "filename", "filepath", "filepath_abs"],
        "LibraryWeakReference" => &["library_filepath"],
        "BakeData"
        | "CacheFile"
        | "CacheFileLayer"
        | "ImagePackedFile"
        | "ImageView"
        | "MeshCacheModifierData"
        | "NodeShaderScript"
        | "NodeShaderTexIES"
        | "Volume" => &["filepath"],
        "CustomDataExternal" | "FileGlobal" | "bGameActuator" => &["filename"],
        "Brush" => &["icon_filepath"],
        "Camera" => &["custom_filepath"],
        "DynamicPaintSurface" => &["image_output_path"],
        "Editing" => &["act_imagedir", "act_sounddir", "proxy_dir"],
        "FluidDomainSettings" => &["cache_directory"],
        "FluidsimSettings" => &["surfdataPath"],
        "MovieClipProxy" | "Strip" => &["dir"],
        "NodeImageFile" => &["name"],
        "NodeImageMultiFile" => &["base_path"],
        "NodeImageMultiFileSocket" | "PointCache" => &["path"],
        "NodesModifierBake" => &["directory"],
        "NodesModifierData" => &["simulation_bake_directory"],
        "OceanModifierData" => &["cachepath"],
        "RenderData" => &["pic", "backbuf", "ftype"],
        "StripProxy" => &["dir", "file"],
        "VoxelData" => &["source_path"],
        _ => &[],
    }
}
