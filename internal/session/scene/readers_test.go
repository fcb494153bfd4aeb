package scene

import (
	"testing"

	"molinete/internal/engine"
)

func TestReadersShareTheRoomWhileTheWriterWaits(t *testing.T) {
	for _, name := range []string{"readers-writers", "readers-writers-fair"} {
		library := picture[Library](scenario(t, name, "").until(B, engine.EventShare).until(C, engine.EventShare).finish(A))
		writer, reader := library.Patrons[0], library.Patrons[1]
		if library.Board.Value != "2 readers" || library.Shut || reader.Spot != "room" || reader.Status != "reading" {
			t.Errorf("%s: %+v", name, library)
		}
		if !writer.Writes || writer.Spot != "door" || writer.Status != "waits on room" {
			t.Errorf("%s: %+v", name, writer)
		}
	}
}

func TestAWriterAmongReadersIsAnAlarm(t *testing.T) {
	r := scenario(t, "readers-writers", "", "sem_init(&room, 0, 1)", "sem_init(&room, 0, 2)")
	board := picture[Library](r.until(B, engine.EventShare).until(A, engine.EventEnter)).Board
	if !board.Bad || board.Value != "1 reader and 1 writer" || !r.story.Pauses() || r.callout() != "crowded" {
		t.Errorf("got %+v with %q", board, r.callout())
	}
}
