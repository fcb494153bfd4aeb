package jobs

// A check on all four models. The chosen one gets its two shorter attempts, and then each other a brief one, so that the
// table soon fills. Then those that were cut short go on. The attempts run one after another, so one asker never has more than one slot.

import (
	"context"
	"maps"
	"slices"
	"strconv"

	"molinete/internal/hw"
)

// Sizes gives, by model, macro values with which to check a program on that model.
type Sizes map[hw.Model]map[string]string

// BufferSize is the name, in Sizes, for the entries of a store buffer.
const BufferSize = "-buffer"

// Column is how the check on one model stands.
type Column struct {
	Model hw.Model
	// Status is set, and nothing else, while an attempt waits or runs.
	Status *Status
	Result *Result
	Sizes  map[string]string // those that Result is for
	// AsSC says that Result is that of sc, which answers for every model.
	AsSC bool
	// Final says that no better result will follow.
	Final bool
}

type table struct {
	pool    *Pool
	request Request
	sizes   Sizes
	tell    func(Column)
	columns map[hw.Model]Column
	next    map[hw.Model]Level
}

// Table checks a job on every model, and tells of each change to a column, on the caller's goroutine.
func (p *Pool) Table(ctx context.Context, request Request, sizes Sizes, tell func(Column)) error {
	t := &table{pool: p, request: request, sizes: sizes, tell: tell, columns: map[hw.Model]Column{}, next: map[hw.Model]Level{}}
	others := slices.DeleteFunc(slices.Clone(hw.Models), func(model hw.Model) bool { return model == t.chosen() })
	order := append([]hw.Model{t.chosen()}, others...)
	if err := t.attempt(ctx, t.chosen(), Longer); err != nil || t.columns[t.chosen()].Result.Refusal != nil {
		return err
	}
	for _, model := range others {
		if err := t.attempt(ctx, model, Brief); err != nil {
			return err
		}
	}
	for _, model := range order {
		if column := t.columns[model]; !column.Final && model != t.chosen() && t.tooLarge(model) {
			column.Final = true
			t.set(column)
		}
		if err := t.attempt(ctx, model, Full); err != nil {
			return err
		}
	}
	return nil
}

func (t *table) chosen() hw.Model { return t.request.Job.Machine.WithDefaults().Model }

func (t *table) set(column Column) {
	t.columns[column.Model] = column
	t.tell(column)
}

// attempt goes on with a model until its result is final, or it has had the attempt of that level.
func (t *table) attempt(ctx context.Context, model hw.Model, last Level) error {
	for ; t.next[model] <= last && !t.columns[model].Final; t.next[model]++ {
		if err := t.attemptAt(ctx, model, t.next[model]); err != nil {
			return err
		}
	}
	return nil
}

func (t *table) attemptAt(ctx context.Context, model hw.Model, level Level) error {
	request := t.request
	request.Job.Machine.Model, request.Background = model, model != t.chosen()
	request.Job = request.Job.WithSizes(t.sizes[model])
	request.Watch = func(status Status) { t.tell(Column{Model: model, Status: &status}) }
	result, err := t.pool.Attempt(ctx, request, level)
	if err != nil {
		return err
	}
	t.set(Column{Model: model, Result: result, Sizes: t.sizes[model], Final: !result.CutShort || level == Full})
	if result.AnyModel {
		t.spread(t.columns[model])
	}
	return nil
}

// spread gives sc's answer to each model that has no full one of its own.
func (t *table) spread(sc Column) {
	for _, model := range hw.Models {
		if own := t.columns[model]; own.Result == nil || own.Result.CutShort || !maps.Equal(own.Sizes, sc.Sizes) {
			t.set(Column{Model: model, Result: sc.Result, Sizes: sc.Sizes, AsSC: true, Final: true})
		}
	}
}

// tooLarge reports whether a stronger model, which has fewer states, has already used a full budget in vain.
func (t *table) tooLarge(model hw.Model) bool {
	return slices.ContainsFunc(hw.Models[:slices.Index(hw.Models, model)], func(stronger hw.Model) bool {
		column := t.columns[stronger]
		return column.Final && column.Result.CutShort && maps.Equal(column.Sizes, t.sizes[model])
	})
}

// WithSizes gives the job with one model's [Sizes].
func (j Job) WithSizes(sizes map[string]string) Job {
	defines := make(map[string]string, len(j.Defines)+len(sizes))
	maps.Copy(defines, j.Defines)
	maps.Copy(defines, sizes)
	if entries, err := strconv.Atoi(sizes[BufferSize]); err == nil {
		j.Machine.Buffer = entries
		delete(defines, BufferSize)
	}
	j.Defines = defines
	return j
}
