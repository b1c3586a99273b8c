/* Loads each file with lib3ds, for `cargo xtask bench`. */
#include <lib3ds/file.h>

int main(int count, char **paths) {
    for (int index = 1; index < count; index++) {
        Lib3dsFile *file = lib3ds_file_load(paths[index]);
        if (file) lib3ds_file_free(file);
    }
    return 0;
}
