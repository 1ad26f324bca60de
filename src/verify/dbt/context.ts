// The names that dbt gives one side's model, for one run.
import type { InheritedSetting } from '#dbt/model-catalog';
import type { DbtProject } from '#dbt/project/project';
import { RenderError } from '../jinja/limits.js';
import { dictOf } from '../jinja/members.js';
import { macroOf, renderWithin } from '../jinja/render.js';
import { Scope } from '../jinja/scope.js';
import { instance, Instance, Missing, textOf, Unfilled, withParameters } from '../jinja/values.js';
import type { Callable, Value } from '../jinja/values.js';
import { columnOf } from './column.js';
import { crossDatabaseMacro, typeName, type Speller } from './cross-database.js';
import { datetimeModule, moment } from './datetime.js';
import { plainFunction, unavailable } from './functions.js';
import { findMacro, type ProjectMacro } from './macros.js';
import {
  modelReference,
  nameIn,
  relation,
  relationOfParts,
  SCHEMA_OF_MODELS,
  type Relations,
} from './relations.js';
import { variableFunctions, type VariableSources } from './variables.js';

/** The source or the target. */
export interface Side {
  /** dbt's name for the adapter, and then those of the adapters that it builds on. */
  readonly adapters: readonly string[];
  /** The user's own first, and then its installed packages. */
  readonly projects: readonly DbtProject[];
  readonly settings: readonly InheritedSetting[];
  readonly isInProject: boolean;
  readonly quote: (name: string) => string;
  readonly spell: Speller;
}

/** What both sides have alike. */
export interface Surroundings {
  readonly relations: Relations;
  readonly variables: VariableSources['given'];
  /** Gathers the variables that have no value, each with the tag that stands for it. */
  readonly unfilled: Map<string, string>;
  readonly now: bigint;
  readonly assume: (name: string, value: string) => void;
}

const TARGET = new Map(
  Object.entries({ name: 'prod', schema: SCHEMA_OF_MODELS, database: 'dbt', catalog: 'dbt' }),
);

export class Context {
  asksIfIncremental = false;
  /** The macros of the project and its packages that have been called. */
  readonly called = new Set<ProjectMacro>();
  private readonly configured = new Map<Value, Value>();
  private readonly builtIn: ReadonlyMap<string, Value>;

  constructor(
    private readonly side: Side,
    private readonly shared: Surroundings,
    private readonly tableExists: boolean,
  ) {
    this.builtIn = new Map(Object.entries(this.builtIns()));
  }

  /** A project may replace `ref` and the like, but only to move tables, which have other names here. */
  readonly lookup = (name: string, owner?: DbtProject): Value | undefined => {
    if (name === 'this') return this.shared.relations.itself();
    if (this.builtIn.has(name)) return this.builtIn.get(name);
    const [root] = this.side.projects;
    const macro = this.macroIn([root, owner], name);
    return (
      macro ??
      plainFunction(name) ??
      this.packageNamed(name) ??
      this.ofDbt(name) ??
      this.given(name)
    );
  };

  /** As an incremental run would, even where the model itself never asks. */
  renderHook(template: string): string {
    return renderWithin(template, (name) =>
      name === 'is_incremental' ? () => true : this.lookup(name),
    ).text;
  }

  /** That of `config()`, or else the one that the model inherits. */
  setting(name: string): Value | undefined {
    if (this.configured.has(name)) return this.configured.get(name);
    const inherited = this.side.settings.findLast((it) => it.name === name);
    if (inherited === undefined) return undefined;
    let value: Value | undefined;
    const keep: Callable = ([it]) => ((value = it), '');
    renderWithin(`{{ keep(${inherited.expression}) }}`, (it) =>
      it === 'keep' ? keep : this.lookup(it),
    );
    return value;
  }

  /** Outside a project, a setting that cannot be seen may make it so. */
  get isIncrementalModel(): boolean {
    const usual = this.side.isInProject ? 'view' : 'incremental';
    return !/^(?:view|table|ephemeral)$/.test(textOf(this.setting('materialized') ?? usual));
  }

  private builtIns(): Record<string, Value> {
    const { relations, variables, unfilled, now } = this.shared;
    const { projects } = this.side;
    const render = (template: Value | undefined): string =>
      renderWithin(textOf(template), this.lookup).text;
    const ref: Callable = (args, named) => relations.referredTo(modelReference(args, named));
    const source: Callable = ([source, name]) =>
      relations.referredTo({ kind: 'source', source: nameIn(source), name: nameIn(name) });
    const config = this.config();
    const isIncremental = (): boolean => {
      this.asksIfIncremental = true;
      return this.tableExists;
    };
    const seconds = Number(now / 1_000_000n);
    const name = relations.ownName.split('.').at(-1) ?? '';
    return {
      ...variableFunctions({ given: variables, unfilled, projects, render }),
      ...{ ref, source, config, builtins: instance('builtins', { ref, source, config }) },
      is_incremental: isIncremental,
      should_full_refresh: () => false,
      flags: instance('flags', { FULL_REFRESH: false, WHICH: 'run' }),
      render: ([template]) => render(template),
      model: instance(name, { name, alias: name, schema: SCHEMA_OF_MODELS, config }),
      project_name: projects[0]?.name ?? '',
      run_started_at: moment(seconds, 'aware'),
      modules: new Instance('modules', (key) =>
        key === 'datetime' ? datetimeModule(seconds) : unavailable(`modules.${key}`),
      ),
      target: new Instance('target', (key) => this.ofTarget(key)),
      adapter: this.adapter(),
      dbt: new Instance(
        'dbt',
        (key) => this.builtIn.get(key) ?? this.ofDbt(key) ?? unavailable(`dbt.${key}`),
      ),
      api: instance('api', {
        Relation: instance('Relation', { create: relationOfParts }),
        Column: instance('Column', {
          translate_type: ([it]) => typeName(textOf(it), this.side.spell),
        }),
      }),
    };
  }

  private config(): Instance {
    const get = withParameters(
      ['name', 'default'],
      (name, usual = null) => this.setting(textOf(name)) ?? usual,
    );
    const set: Callable = (args, named) => {
      dictOf(args, named).forEach((value, key) => this.configured.set(key, value));
      return '';
    };
    return new Instance(
      'config',
      (key) => (/^(?:get|require)$/.test(key) ? get : this.setting(key)),
      set,
    );
  }

  private ofTarget(key: string): Value | undefined {
    if (key === 'type') return this.side.adapters[0];
    const given = this.shared.variables.get(`target.${key}`);
    const value = given ?? TARGET.get(key);
    if (given === undefined && value !== undefined) this.shared.assume(`target.${key}`, value);
    return value;
  }

  private adapter(): Instance {
    const { adapters, quote } = this.side;
    const members = instance('adapter', {
      type: () => adapters[0] ?? null,
      quote: ([name]) => quote(textOf(name)),
      dispatch: withParameters(['macro_name', 'macro_namespace'], (name, space) =>
        this.dispatched(textOf(name), textOf(space ?? undefined)),
      ),
      get_columns_in_relation: withParameters(['relation'], (table) =>
        this.shared.relations
          .columnsIn(table)
          .map((it) => columnOf(it, textOf(table), this.side, this.shared.assume)),
      ),
      get_relation: (args, named) => this.existing(relationOfParts(args, named)),
    });
    const why = 'needs the warehouse';
    return new Instance(
      'adapter',
      (key) => members.attribute(key) ?? unavailable(`adapter.${key}`, why),
    );
  }

  /** To ask whether the model's own table exists is to ask which run this is. */
  private existing(table: Value | undefined): Value {
    const name = textOf(table);
    const isOwn = name === this.shared.relations.ownName;
    if (isOwn) this.asksIfIncremental = true;
    else this.shared.assume(name, 'exists');
    return isOwn && !this.tableExists ? null : relation(name);
  }

  private dispatched(name: string, space: string): Value {
    const { projects, adapters } = this.side;
    const [root] = projects;
    const rule = root?.settings
      .at('dispatch')
      .items.find((it) => it.at('macro_namespace').text === space);
    const order = rule?.at('search_order').items.map(({ text }) => text) ?? [root?.name, space];
    for (const owner of order) {
      const project = projects.find((it) => it.name === owner);
      for (const adapter of [...adapters, 'default']) {
        const macro = this.macroIn([project], `${adapter}__${name}`);
        if (macro !== undefined) return macro;
      }
    }
    const message = `no macro ${adapters[0]}__${name} or default__${name} is defined`;
    return this.ofDbt(name) ?? new Missing(name, new RenderError(message));
  }

  private macroIn(
    projects: readonly (DbtProject | undefined)[],
    name: string,
  ): Callable | undefined {
    const [macro] = projects.flatMap((project) => (project && findMacro(project, name)) ?? []);
    const tree = macro?.tree;
    if (macro === undefined || tree === undefined) return undefined;
    const scope = new Scope((inner) => this.lookup(inner, macro.project));
    const run = macroOf(tree, scope, ({ start }) => macro.describe(start));
    return (args, named) => {
      this.called.add(macro);
      return run(args, named);
    };
  }

  private packageNamed(name: string): Value | undefined {
    const project = this.side.projects.find((it) => it.name === name);
    return (
      project &&
      new Instance(name, (key) => this.macroIn([project], key) ?? new Missing(`${name}.${key}`))
    );
  }

  private ofDbt(name: string): Value | undefined {
    if (/^load_(?:cached_)?relation$/.test(name)) return ([table]) => this.existing(table);
    const macro = crossDatabaseMacro(name, this.side.spell);
    return (
      macro &&
      ((args, named) => {
        this.shared.assume(`dbt.${name}`, "transom's own SQL for it, and not the adapters'");
        return macro(args, named);
      })
    );
  }

  /** `--var x=1` fills `{{ x }}`, as for `translate`. Outside a project, something else may fill it. */
  private given(name: string): Value | undefined {
    const hasProject = this.side.projects[0]?.settings.isMapping;
    return this.shared.variables.get(name) ?? (hasProject ? undefined : new Unfilled(name));
  }
}
