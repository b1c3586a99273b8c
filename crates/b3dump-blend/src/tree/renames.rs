//! What Blender calls a field today. On disk a field keeps its first name for ever.
//!
//! Left out are the interface's structs, and names that only mark a field as out of use.

/// Today's name of a field, if it is stored under another.
pub(super) fn current_name(struct_name: &str, field: &str) -> Option<&'static str> {
    let found = of(struct_name).iter().find(|(stored, _)| *stored == field);
    found.map(|(_, current)| *current)
}

/// The stored name and today's name of each renamed field of a struct, which is named as on disk.
fn of(struct_name: &str) -> &'static [(&'static str, &'static str)] {
    match struct_name {
        "BezTriple" | "BPoint" => &[("alfa", "tilt")],
        "bGPDstroke" | "BrushGpencilSettings" => {
            &[("gradient_f", "hardness"), ("gradient_s", "aspect_ratio")]
        }
        "bNodeLink" => &[("multi_input_socket_index", "multi_input_sort_id")],
        "Bone" => &[
            ("curveInX", "curve_in_x"),
            ("curveInY", "curve_in_z"),
            ("curveOutX", "curve_out_x"),
            ("curveOutY", "curve_out_z"),
            ("scaleIn", "scale_in_x"),
            ("scaleOut", "scale_out_x"),
            ("scale_in_y", "scale_in_z"),
            ("scale_out_y", "scale_out_z"),
        ],
        "bPoseChannel" => &[
            ("curveInX", "curve_in_x"),
            ("curveInY", "curve_in_z"),
            ("curveOutX", "curve_out_x"),
            ("curveOutY", "curve_out_z"),
            ("scaleIn", "scale_in_x"),
            ("scaleOut", "scale_out_x"),
            ("scale_in_y", "scale_in_z"),
            ("scale_out_y", "scale_out_z"),
            ("size", "scale"),
        ],
        "Brush" => &[
            ("curves_sculpt_tool", "curves_sculpt_brush_type"),
            ("gpencil_sculpt_tool", "gpencil_sculpt_brush_type"),
            ("gpencil_tool", "gpencil_brush_type"),
            ("gpencil_vertex_tool", "gpencil_vertex_brush_type"),
            ("gpencil_weight_tool", "gpencil_weight_brush_type"),
            ("imagepaint_tool", "image_brush_type"),
            ("sculpt_tool", "sculpt_brush_type"),
            ("vertexpaint_tool", "vertex_brush_type"),
            ("weightpaint_tool", "weight_brush_type"),
        ],
        "bSameVolumeConstraint" => &[("flag", "free_axis")],
        "bSound" | "Image" | "Library" | "MovieClip" | "Text" | "VFont" => &[("name", "filepath")],
        "Camera" => &[
            ("YF_dofdist", "dof_distance"),
            ("clipend", "clip_end"),
            ("clipsta", "clip_start"),
        ],
        "Collection" => &[("dupli_ofs", "instance_offset")],
        "Curve" => &[
            ("ext1", "extrude"),
            ("ext2", "bevel_radius"),
            ("len_wchar", "len_char32"),
            ("loc", "texspace_location"),
            ("size", "texspace_size"),
            ("texflag", "texspace_flag"),
            ("width", "offset"),
        ],
        "CurvesGeometry" => &[("curve_size", "curve_num"), ("point_size", "point_num")],
        "CustomDataExternal" | "FileGlobal" => &[("filename", "filepath")],
        "Editing" => &[
            ("act_seq", "act_strip"),
            ("over_border", "overlay_frame_rect"),
            ("over_cfra", "overlay_frame_abs"),
            ("over_flag", "overlay_frame_flag"),
            ("over_ofs", "overlay_frame_ofs"),
        ],
        "FluidDomainSettings" => &[
            ("cache_frame_pause_guiding", "cache_frame_pause_guide"),
            ("guiding_alpha", "guide_alpha"),
            ("guiding_beta", "guide_beta"),
            ("guiding_parent", "guide_parent"),
            ("guiding_source", "guide_source"),
            ("guiding_vel_factor", "guide_vel_factor"),
        ],
        "FluidEffectorSettings" => &[("guiding_mode", "guide_mode")],
        "GreasePencil" => &[
            ("drawing_array_size", "drawing_array_num"),
            ("material_array_size", "material_array_num"),
        ],
        "GreasePencilLayerFramesMapStorage" => &[("size", "num")],
        "HookModifierData" => &[("totindex", "indexar_num")],
        "Lamp" => &[("energy_new", "energy")],
        "LaplacianDeformModifierData" => &[("total_verts", "verts_num")],
        "LineartGpencilModifierData" => &[
            ("line_types", "edge_types"),
            ("transparency_flags", "mask_switches"),
            ("transparency_mask", "material_mask_bits"),
        ],
        "MaskLayer" => &[("restrictflag", "visibility_flag")],
        "MaterialLineArt" => &[("transparency_mask", "material_mask_bits")],
        "MDefCell" => &[("totinfluence", "influences_num")],
        "Mesh" => &[
            ("edata", "edge_data"),
            ("ldata", "corner_data"),
            ("loc", "texspace_location"),
            ("pdata", "face_data"),
            ("poly_offset_indices", "face_offset_indices"),
            ("size", "texspace_size"),
            ("texflag", "texspace_flag"),
            ("totedge", "edges_num"),
            ("totloop", "corners_num"),
            ("totpoly", "faces_num"),
            ("totvert", "verts_num"),
            ("vdata", "vert_data"),
        ],
        "MeshDeformModifierData" => &[
            ("totcagevert", "cage_verts_num"),
            ("totinfluence", "influences_num"),
            ("totvert", "verts_num"),
        ],
        "MetaBall" => &[
            ("loc", "texspace_location"),
            ("size", "texspace_size"),
            ("texflag", "texspace_flag"),
        ],
        "MetaStack" => &[("parseq", "parent_strip")],
        "NodeCryptomatte" => &[("num_inputs", "inputs_num")],
        "NodesModifierData" => &[("simulation_bake_directory", "bake_directory")],
        "Object" => &[
            ("col", "color"),
            ("dup_group", "instance_collection"),
            ("dupfacesca", "instance_faces_scale"),
            ("imat", "world_to_object"),
            ("obmat", "object_to_world"),
            ("restrictflag", "visibility_flag"),
            ("size", "scale"),
        ],
        "OpacityGpencilModifierData" => &[("hardeness", "hardness")],
        "ParticleSettings" => &[
            ("child_nbr", "child_percent"),
            ("dup_group", "instance_collection"),
            ("dup_ob", "instance_object"),
            ("dupliweights", "instance_weights"),
            ("ren_child_nbr", "child_render_percent"),
        ],
        "RenderData" => &[
            ("bake_filter", "bake_margin"),
            ("blurfac", "motion_blur_shutter"),
        ],
        "RigidBodyWorld" => &[("steps_per_second", "substeps_per_frame")],
        "SceneEEVEE" => &[("gtao_quality", "fast_gi_quality")],
        "SDefBind" => &[("numverts", "verts_num")],
        "SDefVert" => &[("numbinds", "binds_num")],
        "Sequence" => &[
            ("machine", "channel"),
            ("retiming_handle_num", "retiming_keys_num"),
            ("retiming_handles", "retiming_keys"),
            ("seq1", "input1"),
            ("seq2", "input2"),
            ("strip", "data"),
        ],
        "SequenceModifierData" => &[("mask_sequence", "mask_strip")],
        "Strip" => &[("dir", "dirpath")],
        "StripElem" => &[("name", "filename")],
        "StripProxy" => &[("dir", "dirpath"), ("file", "filename")],
        "SurfaceDeformModifierData" => &[
            ("num_mesh_verts", "mesh_verts_num"),
            ("numpoly", "target_polys_num"),
            ("numverts", "bind_verts_num"),
        ],
        "UVProjectModifierData" => &[("num_projectors", "projectors_num")],
        _ => &[],
    }
}
