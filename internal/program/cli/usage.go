package cli

const usage = `fevis shows high-order finite element meshes and their solutions.

Usage:
  fevis INPUT [options]              open a window; press h in it for the keys
  fevis INPUT [options] -o OUT.png   write the picture and exit; needs no display
  fevis -run SCRIPT [options]        run a GLVis script; the space bar steps it
  fevis [-p PORT] [options]          listen for solvers on loopback, port 19916
  fevis info [-json] INPUT           describe the mesh and its fields
  fevis probe [-json] INPUT          answer each line "x [y [z]]" of standard input
  fevis check [-json] INPUT          prove that no element is inverted, or list the worst
  fevis convert INPUT OUT            write OUT.vtu, .vtk, .vtm or .pvtu for ParaView;
                                     -linear N cuts each edge into N linear cells

INPUT:
  FILE, -m FILE   the mesh, recognised by content, compressed or not; - is stdin
  -saved FILE     the same, for a saved stream; -o takes its end
  -demo           in its place, a built-in curved mesh
  -g FILE         a solution in a file of its own; -q, -s, -v as in GLVis
  -step N|last    one step of a series, counted from 0; a pattern in quotes,
                  such as -g 'sol.*.gf', makes a series of files
  -np N           join the per-rank files FILE.000000 and on, of mesh and -g;
                  -d DIGITS if their numbers are not 6 digits wide
  -visit NAME     the VisIt collection NAME_*.mfem_root, from -dc-cycle N on
  -a, -ap         colour by attribute, or by rank
  -field NAME     a field inside the mesh file (default: the first)
  -gc N           only component N, counted from 0 (default: the magnitude)

Options:
  -k KEYS         press keys, as in GLVis; ~l ~r ~u ~d are the arrows
  -do COMMAND     run a command; -k and -do repeat, and apply in order
  -ww W, -wh H    the size in points, up to 16384 (default: 800 by 700)
  -density D      pixels to a point (default: 1); a window takes its screen's
  -keymap NAME    classic (default): in 2D, i and I subdivide; glvis4: they do not
  -pal FILE       read more palettes; -pname NAME starts with a palette
  -hl             no windows: play scripts and streams straight through
  -listen HOST    listen there instead; -save records; -no-pr ends with the senders
  -keys           list the keys and commands
  -gl             print the OpenGL renderer, its version and the kind of context
  -version        print the version

Examples:
  fevis star.mesh
  fevis -m beam.mesh -k "Ame****"
  fevis disc.mesh -g sol.gf -k Rjlc -do "valuerange 0 1" -o disc.png
  echo 0.5 0.25 | fevis probe disc.mesh -g sol.gf
  fevis convert disc.mesh -g sol.gf disc.vtu

Exit status: 0 done, 1 failed, 2 wrong usage, 3 check found an inverted element.
`
