package space

// The decision trees of the cache, in one flat list. A node is its column, its number of branches, and then a branch
// for each of that column's lowest values; the branches of higher values are in a map.

import "slices"

// A branch is 0 while unknown, the place of a node, or minus the number of a leaf.
type branch = int32

const (
	nodeHead   = 2
	nearValues = 128 // the most branches in a node that is not a root
)

type forest struct {
	roots []branch
	nodes []int32
	far   map[[2]int32]branch // by node and value
}

func (f *forest) bytes() int { return 8*len(f.nodes) + 40*len(f.far) }

// find gives the leaf for a state, or 0.
func (f *forest) find(tree int, fields []field, state []uint64) int32 {
	if tree >= len(f.roots) {
		return 0
	}
	at := f.roots[tree]
	for at > 0 {
		at = f.follow(at, int32(fields[f.nodes[at]].get(state)))
	}
	return -at
}

func (f *forest) follow(node branch, value int32) branch {
	if value < f.nodes[node+1] {
		return f.nodes[node+nodeHead+value]
	}
	return f.far[[2]int32{node, value}]
}

// file adds the leaf for a state, below a question about each column that it depends on. It uses that list up.
func (f *forest) file(tree int, leaf int32, depends []int, fields []field, state []uint64) {
	for len(f.roots) <= tree {
		f.roots = append(f.roots, 0)
	}
	if f.nodes == nil {
		f.nodes, f.far = make([]int32, 1), map[[2]int32]branch{}
	}
	link, isRoot := func(to branch) { f.roots[tree] = to }, true
	for at := f.roots[tree]; at > 0 || len(depends) > 0; isRoot = false {
		if at == 0 {
			at = branch(len(f.nodes))
			f.nodes = append(f.nodes, int32(depends[0]), 0)
		}
		column := int(f.nodes[at])
		if asked := slices.Index(depends, column); asked == 0 {
			depends = depends[1:]
		} else if asked > 0 {
			depends = slices.Delete(depends, asked, asked+1)
		}
		value := int32(fields[column].get(state))
		node := f.widen(at, value, isRoot)
		link(node)
		link, at = func(to branch) { f.set(node, value, to) }, f.follow(node, value)
	}
	link(-leaf)
}

// widen makes room in a node for a value if it may, which can move the node.
func (f *forest) widen(node branch, value int32, isRoot bool) branch {
	width := f.nodes[node+1]
	if value < width || !isRoot && (value >= nearValues || f.isFar(node)) {
		return node
	}
	moved, wider := branch(len(f.nodes)), max(2*width, value+1, 2)
	if !isRoot {
		wider = min(wider, nearValues)
	}
	if int(node+nodeHead+width) == len(f.nodes) {
		moved = node
	} else {
		f.nodes = append(f.nodes, f.nodes[node:node+nodeHead+width]...)
	}
	f.nodes = append(f.nodes, make([]int32, wider-width)...)
	f.nodes[moved+1] = wider
	return moved
}

func (f *forest) set(node branch, value int32, to branch) {
	if value < f.nodes[node+1] {
		f.nodes[node+nodeHead+value] = to
	} else {
		f.far[[2]int32{node, value}], f.far[[2]int32{node, anyValue}] = to, 1
	}
}

// anyValue marks a node that has branches in the map. Those are found by its place, so it may not move.
const anyValue = -1

func (f *forest) isFar(node branch) bool { return f.far[[2]int32{node, anyValue}] != 0 }
