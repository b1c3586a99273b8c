//! openBVE trains, followed from `train.dat` to their textures.

use crate::sandbox::Sandbox;

#[test]
fn a_train_is_followed_through_the_files_that_openbve_chooses() {
    let sandbox = Sandbox::new();
    sandbox.write("Train.dat", "OPENBVE");
    sandbox.write(
        "train.xml",
        "<openBVE><Train><Car>Cars\\a.xml</Car></Train></openBVE>",
    );
    sandbox.write("extensions.cfg", "[Car0]\nObject = never-loaded.csv");
    sandbox.write(
        "cars/a.xml",
        "<openBVE><Car><Object>a.animated</Object></Car></openBVE>",
    );
    sandbox.write("cars/a.animated", "[Object]\nStates = a.obj, b.x");
    sandbox.write("cars/a.obj", "mtllib a.mtl");
    sandbox.write("cars/a.mtl", "map_Kd roof.png");
    sandbox.write(
        "cars/b.x",
        "xof 0303txt 0032\nTextureFilename { \"door.png\"; }",
    );

    let run = sandbox.run("audit .");
    run.says(1, "at 1:8: image `roof.png` is missing");
    run.says(1, "at 2:20: image `door.png` is missing");
    assert_eq!(sandbox.audit(".").len(), 2);
}

#[test]
fn an_animated_object_with_the_name_of_a_mesh_is_told() {
    let sandbox = Sandbox::new();
    sandbox.write("a.b3d", "[Object]\nStates = null");
    let message = "the name ends in .b3d, but the content is: openBVE animated object";
    sandbox.run("audit .").says(1, message);
}
