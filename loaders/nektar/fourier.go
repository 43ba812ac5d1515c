package nektar

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"

	"fevis/internal/parts/scratch"
	"fevis/loaders/internal/fill"
	"fevis/loaders/internal/input"
	"fevis/loaders/nektar/internal/expansion"
	"fevis/loaders/nektar/internal/extrusion"
	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// A fourierDirection is the homogeneous direction of a 3DH1D run, or the zero value if there is none.
// The mesh is extruded along it, with a layer from each of Nektar++'s planes to the next.
//
// With θ = 2πz / Length, a block's plane 2k is the coefficient of cos kθ, and plane 2k+1 that of −sin kθ.
type fourierDirection struct {
	extrusion.Extrusion
	declared int // the count of planes that an element should have
}

func (f fourierDirection) String() string {
	if f.Layers == 0 {
		return "no Fourier direction"
	}
	return fmt.Sprintf("%d Fourier planes over a length of %g", f.declared, f.Length)
}

const mostPlanes = 4096

// fourierDirection returns that of a header that has one, and the block's planes.
func (d *domain) fourierDirection(h header) (direction fourierDirection, planes []int32, err error) {
	last := len(h.bases) - 1
	count, lowest := int(h.modes[last]), 0
	switch h.bases[last] {
	case expansion.Fourier:
	case expansion.FourierSingleMode:
		lowest = 2 // its two planes are numbered as those of k = 1
	case expansion.FourierHalfModeRe, expansion.FourierHalfModeIm:
		return direction, nil, fmt.Errorf("the BASIS %v does not say which variables are sines: convert the file with FieldConvert -m halfmodetofourier", h.bases[last])
	default:
		return direction, nil, fmt.Errorf("the BASIS %v is not supported in a homogeneous direction", h.bases[last])
	}
	layers := lowest + count
	switch {
	case d.mesh.SpaceDim == 3:
		return direction, nil, fmt.Errorf("the solution is for another mesh: it has a Fourier direction, but %s has three directions already", d.name)
	case len(h.lengths) != 1 || !(h.lengths[0] > 0) || math.IsInf(h.lengths[0], 0):
		return direction, nil, errors.New("HOMOGENEOUSLENGTHS must be one positive number")
	case count < 1 || layers > mostPlanes:
		return direction, nil, fmt.Errorf("there must be from 1 to %d Fourier planes, not %d", mostPlanes, count)
	case len(h.planes) == 0:
		return direction, nil, errors.New("HOMOGENEOUSZIDS lists no plane")
	}
	listed := make([]bool, layers)
	for _, s := range h.planes {
		if int(s.last) >= layers {
			return direction, nil, fmt.Errorf("HOMOGENEOUSZIDS lists plane %d, but the last is %d", s.last, layers-1)
		}
		for plane := s.first; plane <= s.last; plane++ {
			if listed[plane] {
				return direction, nil, fmt.Errorf("HOMOGENEOUSZIDS lists plane %d twice", plane)
			}
			listed[plane] = true
			planes = append(planes, plane)
		}
	}
	return fourierDirection{extrusion.Extrusion{Length: h.lengths[0], Layers: layers}, count}, planes, nil
}

// sharesPlane reports whether two blocks have a plane in common.
func (b *block) sharesPlane(other *block) bool {
	var held [mostPlanes / 64]uint64
	for _, plane := range b.planes {
		held[plane/64] |= 1 << (plane % 64)
	}
	return slices.ContainsFunc(other.planes, func(plane int32) bool { return held[plane/64]>>(plane%64)&1 == 1 })
}

// extruded is the mesh of the last solution that had a Fourier direction, which the next steps can share.
type extruded struct {
	extrusion.Extrusion
	extension func() *input.Extension
}

// extension returns the mesh for a solution that has so many coefficients, unless they are too few to justify its size.
func (d *domain) extension(direction fourierDirection, coefficients int) (*input.Extension, error) {
	x := direction.Extrusion
	limit := min(1<<20+4*coefficients, 1<<28)
	if x.Layers > limit/max(d.mesh.Len(), d.mesh.VertexCount()) {
		return nil, fmt.Errorf("with %v the mesh would have more than %d elements or vertices, the limit for a solution of this size", direction, limit)
	}
	for {
		last := d.extruded.Load()
		if last != nil && last.Extrusion == x {
			return last.extension(), nil
		}
		d.extruded.CompareAndSwap(last, &extruded{x, sync.OnceValue(func() *input.Extension {
			return &input.Extension{Mesh: x.Mesh(d.mesh), Extend: x.Field, Cause: direction.String()}
		})})
	}
}

// A series turns Fourier modes into polynomials within each layer. A layer spans less than half of
// the shortest wave, so an order of about 14 is enough to match the modes to within seriesTolerance.
type series struct {
	shapes []basis.Shape // of the base
	layers int
	turns  []complex128 // e^(iθ) at the foot of each layer
	// waves has for each order and k the control points of e^(ikθ) over the first layer.
	waves [basis.MaxOrder + 1]func() [][]complex128
}

// seriesTolerance is relative to a variable's largest coefficient. Rounding at these orders is not much less.
const seriesTolerance = 1e-11

// newSeries also finds the heightOrder of each variable.
func newSeries(d *domain, direction fourierDirection, variables []*variable) *series {
	s := &series{shapes: d.mesh.Shapes, layers: direction.Layers}
	for layer := range s.layers {
		sin, cos := math.Sincos(s.phase(layer))
		s.turns = append(s.turns, complex(cos, sin))
	}
	for order := range s.waves {
		s.waves[order] = sync.OnceValue(func() [][]complex128 { return s.newWaves(order) })
	}
	for _, v := range variables {
		v.heightOrder = s.orderFor(v)
	}
	return s
}

// phase returns the angle through which wave k turns in one layer.
func (s *series) phase(k int) float64 { return 2 * math.Pi * float64(k) / float64(s.layers) }

func (s *series) newWaves(order int) (waves [][]complex128) {
	for k := range (s.layers + 1) / 2 {
		cos := expansion.Interpolate(order, func(t float64) float64 { return math.Cos(s.phase(k) * t) })
		sin := expansion.Interpolate(order, func(t float64) float64 { return math.Sin(s.phase(k) * t) })
		wave := make([]complex128, order+1)
		for level := range wave {
			wave[level] = complex(cos[level], sin[level])
		}
		waves = append(waves, wave)
	}
	return waves
}

// orderFor returns the lowest order that is within the tolerance. By the remainder of Lagrange's formula,
// interpolating a wave of phase ω at n Gauss-Lobatto points errs by less than 4 (ω/4)^n / n!.
func (s *series) orderFor(v *variable) (order int) {
	errs := make([]float64, s.layers) // of each plane; at first its largest coefficient
	for _, p := range v.parts {
		for i, plane := range p.block.planes {
			for _, x := range p.coefficients[i*p.Size:][:p.Size] {
				if math.Abs(x) > errs[plane] && !math.IsInf(x, 0) {
					errs[plane] = math.Abs(x)
				}
			}
		}
	}
	allowed := seriesTolerance * slices.Max(errs)
	for order = 0; order < basis.MaxOrder; order++ {
		sum := 0.0
		for plane := range errs {
			errs[plane] *= s.phase(plane/2) / 4 / float64(order+1)
			sum += 4 * errs[plane]
		}
		if sum <= allowed {
			break
		}
	}
	return order
}

// source returns the function on the extruded mesh whose components are some variables.
func (s *series) source(components []*variable) mesh.Source {
	heightOrder := 0
	for _, v := range components {
		heightOrder = max(heightOrder, v.heightOrder)
	}
	return func(cell int, dst *basis.Bezier) {
		e, layer := cell/s.layers, cell%s.layers
		shape := extrusion.Swept(s.shapes[e])
		order, hasValues := orderOn(components, e)
		if !hasValues {
			fill.Constant(dst, shape, len(components), math.NaN())
			return
		}
		order = max(order, heightOrder)
		dst.Reset(basis.SpaceOf(shape, order), len(components), false)
		flat, room := basis.SpaceOf(s.shapes[e], order), scratch.Bezier()
		defer scratch.Release(room)
		for c, v := range components {
			x := v.parts[v.first[e]].Expansion
			room.Reset(basis.SpaceOf(basis.Segment, order), x.Size, false)
			s.sumPlanes(v, e, layer, room)
			for level := range order + 1 {
				x.Convert(room.Control(level), flat, dst.Coef[level*flat.Size()*len(components)+c:], len(components))
			}
		}
	}
}

// sumPlanes sets a function along a layer's height to the coefficients of a variable on element e of the base.
func (s *series) sumPlanes(v *variable, e, layer int, sums *basis.Bezier) {
	clear(sums.Coef)
	waves := s.waves[sums.Order]()
	for i := v.first[e]; i != none; i = v.parts[i].next {
		p := &v.parts[i]
		for j, plane := range p.block.planes {
			k, coefficients := int(plane/2), p.coefficients[j*p.Size:][:p.Size]
			turn := s.turns[k*layer%s.layers]
			if plane%2 == 1 {
				turn *= 1i // the real part of i e^(ikθ) is −sin kθ
			}
			for level, control := range waves[k] {
				weight, sum := real(turn*control), sums.Control(level)[:len(coefficients)]
				for mode, x := range coefficients {
					sum[mode] += weight * x
				}
			}
		}
	}
}
