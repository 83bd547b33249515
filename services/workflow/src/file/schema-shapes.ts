import { asText, isObject } from '@parley/protocol';

/** A JSON Schema, as far as its plain keywords say. What it says in other ways is taken to allow anything. */
export type Shape = Record<string, unknown>;

const asShape = (schema: unknown): Shape => (isObject(schema) ? schema : {});
const typesOf = ({ type = [] }: Shape) => [type].flat().map((each) => (each === 'integer' ? 'number' : asText(each)));
const WIDENING = ['additionalProperties', 'patternProperties', 'allOf', 'anyOf', 'oneOf', '$ref', 'if'];

export const fieldsOf = ({ properties }: Shape) => Object.keys(asShape(properties));
export const requiredOf = ({ required }: Shape) => (Array.isArray(required) ? required.map(asText) : []);
export const itemsOf = ({ items }: Shape) => asShape(items);

/** The shape of a field. Nothing if the schema lists its fields without this one, which is then taken for a typo. */
export function fieldOf(shape: Shape, key: string): Shape | undefined {
  const types = typesOf(shape);
  if (/^\d+$/.test(key) && (types.includes('array') || shape.items)) return itemsOf(shape);
  if (types.length && !types.includes('object')) return undefined;
  if (fieldsOf(shape).includes(key)) return asShape(asShape(shape.properties)[key]);
  const isListed = fieldsOf(shape).length > 0 || shape.additionalProperties === false;
  return !isListed || requiredOf(shape).includes(key) || WIDENING.some((word) => shape[word]) ? {} : undefined;
}

/** Why no value of one shape could meet another, if that can be seen. */
export function clash(given: Shape, wanted: Shape): string | undefined {
  const has = typesOf(given);
  const needs = typesOf(wanted);
  if (has.length && needs.length && !has.some((type) => needs.includes(type)))
    return `is of type ${has.join(' or ')} where ${needs.join(' or ')} is needed`;
  for (const key of requiredOf(wanted)) {
    const field = fieldOf(given, key);
    const fault = field ? clash(field, fieldOf(wanted, key) ?? {}) : 'is needed and is not there';
    if (fault) return `holds ${key}, which ${fault}`;
  }
  const fault = given.items && wanted.items ? clash(itemsOf(given), itemsOf(wanted)) : undefined;
  return fault && `holds an item that ${fault}`;
}

/** An object with the `default` of each field that it lacks. */
export function withDefaults(given: unknown, { properties }: Shape = {}): unknown {
  const defaults = Object.entries(asShape(properties)).flatMap(([key, field]) =>
    'default' in asShape(field) ? [[key, asShape(field).default]] : [],
  );
  return isObject(given) ? { ...Object.fromEntries(defaults), ...given } : given;
}
