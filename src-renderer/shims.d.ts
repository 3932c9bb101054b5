declare module "*.vue" {
  const component: import("vue").DefineComponent;
  export default component;
}

declare module "echarts-gl/charts" {
  export const SurfaceChart: (registers: unknown) => void;
}

declare module "echarts-gl/components" {
  export const Grid3DComponent: (registers: unknown) => void;
}

interface Window {
  /** Present in the desktop window only. */
  readonly desktop?: import("../src-main/service/contract.ts").DesktopBridge;
}
