import "./no-eval.ts";
import "@fontsource-variable/inter/wght.css";
import "katex/dist/katex.min.css";
import "./style.css";
import { createPinia } from "pinia";
import { createApp } from "vue";
import App from "./App.vue";

createApp(App).use(createPinia()).mount("#app");
