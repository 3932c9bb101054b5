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

export interface Form {
  get(path: string): unknown;
  /** Undefined removes the option, so that its default applies. */
  set(path: string, value: unknown): void;
  /** The refusal, if it is about this path or one below it that has no field of its own. */
  errorAt(path: () => string): ComputedRef<ErrorInfo | undefined>;
}

export type Choices = readonly { readonly label: string; readonly value: string | number }[];

const FORM: InjectionKey<Form> = Symbol("form");

/** `prefix` is where the form's object stands in the paths that refusals name. */
export function provideForm<T>(values: Ref<T>, error: () => ErrorInfo | null | undefined, prefix: string = ""): Form {
  const fields = reactive(new Set<() => string>());
  const owner = computed(() => {
    const blamed = `${error()?.field ?? ""}.`;
    const paths = [...fields].map((path) => path()).filter((path) => blamed.startsWith(`${prefix}${path}.`));
    return paths.sort((a, b) => b.length - a.length).at(0);
  });
  const form: Form = {
    get: (path) => valueAtPath(values.value, path),
    set: (path, value) => (values.value = withValueAtPath(values.value, path, value)),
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

export function choicesOf(labels: Readonly<Record<string, string>> | readonly string[]): Choices {
  return Array.isArray(labels)
    ? labels.map((value: string) => ({ label: value, value }))
    : Object.entries<string>(labels as Record<string, string>).map(([value, label]) => ({ label, value }));
}
