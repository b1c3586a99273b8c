//! What is not evaluated yet: modifiers are named.

pub(super) mod modifiers {
    use crate::scene::{armature, subdivision};
    use crate::scene::{ids::Id, polygons::Polygons};
    pub(in crate::scene) struct Surroundings<'s, 'a> {
        pub(in crate::scene) skeletons: &'s armature::Skeletons,
        pub(in crate::scene) most_levels: u32,
        pub(in crate::scene) world_of: &'s mut dyn FnMut(Id<'a>) -> glam::Mat4,
    }
    #[derive(PartialEq)]
    pub(in crate::scene) struct Stack(Vec<String>);
    pub(in crate::scene) struct Evaluated {
        pub(in crate::scene) polygons: Polygons,
        pub(in crate::scene) binding: Option<armature::Binding>,
        pub(in crate::scene) unevaluated: Vec<String>,
    }
    impl Stack {
        pub(in crate::scene) fn read<'a>(object: Id<'a>, _: &mut Surroundings<'_, 'a>) -> Self {
            Self(
                object
                    .data
                    .list("modifiers")
                    .map(|modifier| format!("modifier:{}", modifier.layout().name()))
                    .collect(),
            )
        }
        pub(in crate::scene) fn needs_weights(&self) -> bool {
            false
        }
        pub(in crate::scene) fn apply(
            &self,
            polygons: Polygons,
            _: usize,
        ) -> Result<Evaluated, subdivision::TooMany> {
            Ok(Evaluated {
                polygons,
                binding: None,
                unevaluated: self.0.clone(),
            })
        }
    }
}
