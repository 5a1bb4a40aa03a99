/** The settings that can be swept, and a first range for each. */

import type { NumberDomain, Param } from "../engine/tables.ts";
import type { Lab } from "../state/lab.ts";
import type { Json } from "../types.ts";
import { applies } from "../ui/field.ts";
import { constantParam } from "../ui/formulas.ts";

export type Sweepable = { path: string; group: string; param: Param; domain: NumberDomain; value: Json | undefined };

/** `view.sweep`. */
export type Sweep = { x: Json; y?: Json; measure?: string; curve?: number };

/** The numeric settings that have an effect now, and those in `kept`. The selected method's come first. */
export function sweepable(lab: Lab, kept: string[] = []): Sweepable[] {
  const { scenario, kind, selected } = lab;
  const { problem, methods } = scenario;
  const list = (group: string, prefix: string, params: Param[], own: Record<string, Json>) =>
    params.flatMap((param) => {
      const [path, { domain }] = [prefix + param.name, param];
      const wanted = domain.type === "number" && (kept.includes(path) || applies(param, own, problem));
      return wanted ? [{ path, group, param, domain, value: own[param.name] }] : [];
    });
  // Only the full engine has formulas.
  const constants = lab.engine.wasm.constantsOf?.(JSON.stringify(scenario)) ?? [];
  const ofFormulas = [...constants.slice(selected), ...constants].flat().map((constant) => {
    const param = constantParam({ ...(kind.run[0] as Param), primary: true }, constant, [constant.value ?? 1]);
    return {
      path: `methods.*.constants.${constant.name}`,
      group: "Method",
      param,
      domain: param.domain as NumberDomain,
      value: constant.value,
    };
  });
  const all = [
    ...ofFormulas,
    ...[...methods.slice(selected), ...methods].flatMap((method) =>
      list("Method", "methods.*.", kind.methods.find(({ name }) => name === method.kind)?.params ?? [], method),
    ),
    ...list("Problem", "problem.", kind.params, problem),
    ...list("Run", "", kind.run, { ...scenario, lesson: null }),
  ];
  return all.filter(({ path }, index) => all.findIndex((other) => other.path === path) === index);
}

/** A range around the present value, within the slider's. Sizes and budgets grow less, since they cost. */
export function firstRange({ path, group, domain, value }: Sweepable): Json {
  const [low, high] = domain.slider;
  const inside = typeof value === "number" && value > 0 && value >= low && value <= high;
  const reach = group !== "Method" && domain.whole ? 4 : 10;
  const tidy = (end: number) => (domain.whole ? Math.round(end) : Number(end.toPrecision(6)));
  const near = inside && (domain.log || (domain.whole && path !== "seed"));
  const [from, to] = near ? [domain.log ? value / reach : low, value * reach] : [low, high];
  return { setting: path, from: tidy(Math.max(from, low)), to: tidy(Math.min(to, high)), count: 9 };
}

/** Starts a sweep over the most prominent setting. Where nothing converges there is no cost to show. */
export function startSweep(lab: Lab): Promise<unknown> {
  const settings = sweepable(lab);
  const first = settings.find(({ param }) => param.primary) ?? settings[0];
  const { tolerance, view } = lab.scenario;
  const mayConverge = lab.run.standings.methods.some(({ status }) => ["converged", "running"].includes(status));
  const measure = tolerance > 0 && mayConverge ? "cost" : (view.plots[0] ?? "cost");
  return lab.edit({ "view.sweep": first ? { x: firstRange(first), measure } : null }, { instant: true });
}
