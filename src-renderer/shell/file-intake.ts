// Files come in by a dialog, by a drop anywhere on the page, or as cells pasted from a spreadsheet.
import { onScopeDispose, ref, type Ref } from "vue";
import { useWorkbench } from "../state/store.ts";

export function useFileIntake(): { dragging: Ref<boolean>; choose: (dataset?: number) => void } {
  const workbench = useWorkbench();
  const dragging = ref(false);
  const listening = new AbortController();
  const options = { signal: listening.signal };
  onScopeDispose(() => listening.abort());

  const onDrag = (event: DragEvent): void => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    dragging.value = event.type === "dragover" || (event.type === "dragleave" && event.relatedTarget !== null);
    if (event.type === "drop") void workbench.importFiles(event.dataTransfer.files);
  };
  for (const type of ["dragover", "dragleave", "drop"] as const) window.addEventListener(type, onDrag, options);

  const onPaste = ({ target, clipboardData }: ClipboardEvent): void => {
    if (!clipboardData || target instanceof HTMLInputElement || target instanceof HTMLTextAreaElement) return;
    // Excel also puts a picture of the cells on the clipboard, so text comes first.
    const text = clipboardData.getData("text/plain");
    void workbench.importFiles(
      /[\r\n]/.test(text.trim()) ? [new File([text], "Pasted cells.txt")] : clipboardData.files,
    );
  };
  window.addEventListener("paste", onPaste, options);

  const choose = (dataset?: number): void => {
    const input = Object.assign(document.createElement("input"), { type: "file", multiple: dataset === undefined });
    input.addEventListener("change", () => void workbench.importFiles(input.files ?? [], dataset));
    input.click();
  };
  return { dragging, choose };
}
