package vfs

// A node's bytes are kept in pages, so that a write copies little. A pipe has one page, of any length.

import (
	"bytes"

	"molinete/internal/engine"
	"molinete/internal/engine/sys/abi"
	"molinete/internal/isa"
)

const (
	pageSize = 512
	// MaxFileSize is the size of the largest file.
	MaxFileSize = 16 << 20
)

func (n *Node) pageKey(page int) engine.Key {
	return engine.Key{Name: "page", A: uint64(n.Number), B: uint64(page)}
}

func (n *Node) page(page int) []byte { return abi.Unpack(n.c.Machine.Record(n.pageKey(page))) }

func (n *Node) setPage(page int, data []byte) { abi.Store(n.c, n.pageKey(page), abi.Pack(data)) }

// dropPages forgets the bytes from an offset on.
func (n *Node) dropPages(from int) {
	for page := from / pageSize; page*pageSize < n.Size; page++ {
		data := n.page(page)
		n.setPage(page, data[:min(len(data), max(from-page*pageSize, 0))])
	}
}

func (n *Node) block(offset int) isa.Pointer { return isa.Pointer(n.mapping).Plus(int64(offset)) }

// chunk gives some of a regular file's bytes from an offset: at least one, or none at its end.
func (n *Node) chunk(offset int) []byte {
	size := min(n.Size-offset, pageSize-offset%pageSize)
	switch {
	case size <= 0:
		return nil
	case offset < n.mapped:
		return n.c.AsKernel().ReadBytes(n.block(offset), min(size, n.mapped-offset))
	}
	page := make([]byte, pageSize)
	copy(page, n.page(offset/pageSize))
	return page[offset%pageSize:][:size]
}

// ReadAt copies up to size bytes of a regular file.
func (n *Node) ReadAt(offset, size int) (data []byte) {
	for len(data) < size {
		chunk := n.chunk(offset + len(data))
		if len(chunk) == 0 {
			break
		}
		data = append(data, chunk[:min(len(chunk), size-len(data))]...)
	}
	return data
}

// WriteAt writes to a regular file, which grows if need be.
func (n *Node) WriteAt(offset int, data []byte) abi.Errno {
	switch {
	case offset > MaxFileSize-len(data):
		return abi.EFBIG
	case len(data) > 0:
		n.Size = max(n.Size, offset+len(data))
	}
	if inBlock := min(len(data), n.mapped-offset); inBlock > 0 {
		n.c.AsKernel().WriteBytes(n.block(offset), data[:inBlock])
		offset, data = offset+inBlock, data[inBlock:]
	}
	for len(data) > 0 {
		page := make([]byte, pageSize)
		copy(page, n.page(offset/pageSize))
		copied := copy(page[offset%pageSize:], data)
		n.setPage(offset/pageSize, bytes.TrimRight(page, "\x00"))
		offset, data = offset+copied, data[copied:]
	}
	n.noteBacking()
	n.save()
	return 0
}

// Resize cuts a regular file short, or extends it with zeros.
func (n *Node) Resize(size int) {
	n.dropPages(size)
	if size < n.mapped {
		n.c.AsKernel().WriteBytes(n.block(size), make([]byte, n.mapped-size))
	}
	n.Size = size
	n.noteBacking()
	n.save()
}

// Share gives the block that all shared mappings of a regular file use. The first one decides its size.
func (n *Node) Share(size int) isa.Pointer {
	if n.mapping == 0 {
		size = max(size, n.Size)
		block := n.c.AllocatePages(uint64(size))
		n.c.WriteBytes(block, n.ReadAt(0, size))
		n.dropPages(0)
		n.mapping, n.mapped = int(block), size
		n.noteBacking()
		n.save()
	}
	return n.block(0)
}
