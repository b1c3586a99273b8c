/* Loads each file with assimp and no post-processing, for `cargo xtask bench`. */
#include <assimp/cimport.h>

int main(int count, char **paths) {
    for (int index = 1; index < count; index++) {
        aiReleaseImport(aiImportFile(paths[index], 0));
    }
    return 0;
}
