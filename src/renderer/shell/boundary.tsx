import { Component, type ReactNode } from 'react';
import { messageOf } from '../../core/errors.ts';

/** Keeps a fault in one area from taking the window, and the unsaved graph, with it. */
export class Boundary extends Component<{ name: string; children: ReactNode }, { message?: string }> {
  override state: { message?: string } = {};

  static getDerivedStateFromError(error: unknown): { message: string } {
    return { message: messageOf(error) };
  }

  override render(): ReactNode {
    if (this.state.message === undefined) return this.props.children;
    return (
      <div className="fault" role="alert">
        <strong>The {this.props.name} stopped. The graph is unharmed.</strong>
        <span>{this.state.message}</span>
        <button className="button" onClick={() => this.setState({ message: undefined })}>
          Try Again
        </button>
      </div>
    );
  }
}
