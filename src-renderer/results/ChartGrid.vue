<template>
  <div class="charts"><slot /></div>
</template>

<style scoped>
.charts {
  display: grid;
  gap: 12px;
  grid-template-columns: minmax(0, 1fr);
}
@container (min-width: 700px) {
  .charts {
    grid-template-columns: repeat(2, minmax(0, 1fr));
  }
}
</style>
