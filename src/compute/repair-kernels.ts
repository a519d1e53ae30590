/** The heavy steps of repair. */
export interface RepairKernels {}
