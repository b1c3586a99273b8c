//! Tests that need programs which `cargo test` can't count on. `cargo xtask ci` runs them.

mod browser;
mod page;

use crate::repository::recipe;
use crate::sandbox::Sandbox;

fn assets() -> Sandbox {
    Sandbox::with_assets(&["shot.blend", "props.blend", "hut.b3d"])
}

#[test]
#[ignore = "needs GNU parallel and Python's duckdb"]
fn the_recipes_for_many_machines_give_the_result_of_one_run() {
    let sandbox = assets();
    // With batches of three, even these few files are split.
    let split = recipe("auditing.md", "sh", "parallel").replace("-N 1000", "-N 3");
    let run = sandbox.shell(&split);
    assert_eq!(run.out, sandbox.run("audit assets").out, "{}", run.err);
    assert_eq!(sandbox.list("results").len(), 3, "{}", run.err);

    sandbox.write("query.sql", recipe("auditing.md", "sql", "SELECT"));
    let query = "import duckdb; print(duckdb.sql(open('query.sql').read()).fetchall()[0])";
    let run = sandbox.shell(&format!("python3 -c \"{query}\""));
    assert_eq!(
        run.out, "('missing-file', 'warning', 3, 3)\n",
        "{}",
        run.err
    );
}
