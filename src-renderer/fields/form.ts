// A form is an object, read and written by dotted paths, and the refusal that names one of those paths.
import {
  computed,
  inject,
  onScopeDispose,
  provide,
  reactive,
  type ComputedRef,
  type InjectionKey,
  type Ref,
} from "vue";
import { valueAtPath, withValueAtPath } from "../../core/base/dotted-path.ts";
import type { ErrorInfo } from "../../core/base/errors.ts";

export interface FormValues {
  readonly get: (path: string) => unknown;
  /** Undefined removes the option, so that its default applies. */
  readonly set: (path: string, value: unknown) => void;
}

export interface Form extends FormValues {
  /** The path that the refusal names. */
  readonly blamed: ComputedRef<string | undefined>;
  /** The refusal, if it is about this path or one below it that has no field of its own. */
  errorAt(path: () => string): ComputedRef<ErrorInfo | undefined>;
}

const FORM: InjectionKey<Form> = Symbol("form");

/** Whether a path is `outer`, or below it. */
export function isWithin(path: string, outer: string): boolean {
  return `${path}.`.startsWith(`${outer}.`);
}

export function valuesIn<T>(object: Ref<T>): FormValues {
  return {
    get: (path) => valueAtPath(object.value, path),
    set: (path, value) => (object.value = withValueAtPath(object.value, path, value)),
  };
}

export function provideForm<T>(object: Ref<T>, error: () => ErrorInfo | null | undefined): Form {
  const fields = reactive(new Set<() => string>());
  const blamed = computed(() => error()?.field);
  const owner = computed(() => {
    const paths = [...fields].map((path) => path()).filter((path) => isWithin(blamed.value ?? "", path));
    return paths.sort((a, b) => b.length - a.length).at(0);
  });
  const form: Form = {
    ...valuesIn(object),
    blamed,
    errorAt(path: () => string): ComputedRef<ErrorInfo | undefined> {
      fields.add(path);
      onScopeDispose(() => fields.delete(path));
      return computed(() => (owner.value === path() ? (error() ?? undefined) : undefined));
    },
  };
  provide(FORM, form);
  return form;
}

export function useForm(): Form {
  const form = inject(FORM);
  if (!form) throw new Error("a field must stand inside a form");
  return form;
}
